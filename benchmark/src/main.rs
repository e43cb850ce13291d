//! Races Ramure against its peers, from text to tree, and prints a table for each language.

use std::error::Error;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Instant, SystemTime};

use wait4::Wait4;

const LARGE_MEGABYTES: &str = "20";
const TURNS: usize = 5;
const START_TURNS: usize = 15;
const ROOT: &str = env!("CARGO_MANIFEST_DIR");

type Outcome<T> = Result<T, Box<dyn Error>>;

struct Language {
    name: &'static str,
    grammar: &'static str,
    generator: &'static str,
    small: &'static str,
}

const LANGUAGES: [Language; 2] = [
    Language {
        name: "pascal",
        grammar: "../frontends/pascal/pascal.ram",
        generator: "inputs/pascal.py",
        small: "../examples-pascal/hanoi.pas",
    },
    Language {
        name: "json",
        grammar: "json.ram",
        generator: "inputs/json_records.py",
        small: "inputs/small.json",
    },
];

struct Contender {
    name: &'static str,
    program: PathBuf,
    argument: Option<&'static str>,
    /// The bytes of its generated code, and the seconds that it takes to compile.
    code: Option<(u64, f64)>,
}

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    bytes: u64,
}

fn main() -> Outcome<()> {
    std::env::set_current_dir(ROOT)?;
    let folder = std::env::current_exe()?.with_file_name("");
    cost(cargo().arg("--bins"))?;
    for language in &LANGUAGES {
        let large = folder.join(format!("large.{}", language.name));
        cost(
            Command::new("python3").args(["-B", language.generator, LARGE_MEGABYTES]).arg(&large),
        )?;
        let contenders = contenders(language, &folder)?;
        let costs = race(&contenders, &large, TURNS)?;
let starts = race(&contenders, Path::new(language.small), START_TURNS)?;
        println!(
            "\n| {} | time | speed | peak memory | small file | generated code | its compilation |",
            language.name
        );
        println!("|---|--:|--:|--:|--:|--:|--:|");
        for ((contender, cost), start) in contenders.iter().zip(&costs).zip(starts) {
            let code = contender.code.map_or("– | –".into(), |(bytes, seconds)| {
                format!("{} kB | {seconds:.1} s", bytes / 1000)
            });
            let speed = costs[0].seconds / cost.seconds;
let megabytes = cost.bytes / 1_000_000;
            let [time, start] = [cost.seconds, start.seconds].map(|seconds| seconds * 1000.0);
            println!(
                "| {} | {time:.0} ms | {speed:.2}x | {megabytes} MB | {start:.1} ms | {code} |",
                contender.name
            );
        }
    }
    Ok(())
}

/// Builds the contenders. The first is the yardstick.
fn contenders(language: &Language, folder: &Path) -> Outcome<Vec<Contender>> {
    let name = language.name;
let out = folder.join(format!("bison-{}", language.name));
    let settings = [format!("LANGUAGE={name}"), format!("OUT={}", out.display())];
    let make = cost(Command::new("make").args(["-s", "-B", "-C", "bison"]).args(settings))?;
    let c_bytes = size(&[out.join("scan.c"), out.join("tree.c")])?;
    let rust = |title, program: String, main: String, generated: &[String]| -> Outcome<Contender> {
        File::options().append(true).open(main)?.set_modified(SystemTime::now())?;
        let generated: Vec<_> =
            generated.iter().map(|file| Path::new(env!("OUT_DIR")).join(file)).collect();
        let code = Some((size(&generated)?, cost(cargo().args(["--bin", &program]))?.seconds));
        Ok(Contender { name: title, program: folder.join(program), argument: None, code })
    };
    Ok(vec![
        Contender {
            name: "flex and Bison",
            program: out.join("yardstick"),
            argument: Some("tree"),
            code: Some((c_bytes, make.seconds)),
        },
        rust(
            "Ramure, generated",
            format!("ramure-{name}"),
            format!("src/bin/ramure-{name}.rs"),
            &[format!("{name}.rs"), format!("{name}.tables")],
        )?,
        Contender {
            name: "Ramure, from the grammar",
            program: folder.join("ramure-tables"),
            argument: Some(language.grammar),
            code: None,
        },
        rust(
            "logos and LALRPOP",
            format!("lalrpop-{name}"),
            format!("src/bin/lalrpop-{name}/main.rs"),
            &[format!("bin/lalrpop-{name}/grammar.rs")],
        )?,
        Contender {
            name: "tree-sitter",
            program: folder.join("tree-sitter"),
            argument: Some(name),
            code: None,
        },
    ])
}

/// The least cost of each contender. They take turns, so that all meet the same conditions, and run
/// twice in a turn, so that none pays for the state in which another left the memory.
fn race(contenders: &[Contender], input: &Path, turns: usize) -> Outcome<Vec<Cost>> {
    let mut best = vec![Cost { seconds: f64::INFINITY, bytes: u64::MAX }; contenders.len()];
    for _ in 0..turns {
        for (contender, best) in contenders.iter().zip(&mut best) {
            for _ in 0..2 {
                let Cost { seconds, bytes } =
                    cost(Command::new(&contender.program).args(contender.argument).arg(input))?;
                *best = Cost { seconds: best.seconds.min(seconds), bytes: best.bytes.min(bytes) };
            }
        }
    }
    Ok(best)
}

fn cost(command: &mut Command) -> Outcome<Cost> {
    let start = Instant::now();
    let ended = command.stdout(Stdio::null()).spawn().and_then(|mut child| child.wait4());
    let ended = ended.map_err(|error| format!("cannot run {command:?}: {error}"))?;
    if !ended.status.success() {
        return Err(format!("{command:?} ended with {}", ended.status).into());
    }
    Ok(Cost { seconds: start.elapsed().as_secs_f64(), bytes: ended.rusage.maxrss })
}

fn cargo() -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--release", "--quiet"]);
    cargo
}

fn size(files: &[PathBuf]) -> Outcome<u64> {
    files.iter().map(|file| Ok(fs::metadata(file)?.len())).sum()
}
