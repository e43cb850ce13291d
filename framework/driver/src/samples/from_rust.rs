//! The `test` command as one call in a Rust test, through insta.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use super::Samples;
use crate::Driver;
use crate::console::{Console, Reporting};
use crate::input::folder_of;
use crate::language::{Chooser, LanguageOptions};

/// Compares what the samples of a folder give with their snapshots, as the `test` command does.
///
/// It takes a [`Driver`], the folder of the samples and, if the snapshots are not beside them, their
/// folder. Both are relative to the package, which needs `insta` among its dev-dependencies. The
/// files are those of the command, and `cargo insta review` accepts changes to them.
///
/// ```no_run
/// # mod tiny { pub fn driver() -> ramure_driver::Driver { ramure_driver::Driver::new("tiny", "1") } }
/// ramure_driver::assert_samples!(tiny::driver(), "samples");
/// ```
///
/// # Panics
///
/// Once all are compared, if one differs or is missing. Also if there is no sample.
#[macro_export]
macro_rules! assert_samples {
    ($driver:expr, $samples:expr $(, $snapshots:expr)? $(,)?) => {{
        let package = ::std::path::Path::new(::std::env!("CARGO_MANIFEST_DIR"));
        let snapshots = ::std::option::Option::<::std::path::PathBuf>::None
            $(.or(::std::option::Option::Some(package.join($snapshots))))?;
        // insta must expand in the caller's crate, to find its workspace.
        $crate::internal::compare_samples(&$driver, &package.join($samples), snapshots.as_deref(), &|folder, name, text| {
            let mut settings = ::insta::Settings::clone_current();
            settings.set_snapshot_path(folder);
            settings.set_prepend_module_to_snapshot(false);
            settings.set_omit_expression(true);
            settings.bind(|| ::insta::assert_snapshot!(name, text));
        });
    }};
}

/// The work of [`assert_samples!`]. `compare` takes the folder of a snapshot, its name and its
/// text, and panics on a difference.
#[track_caller]
pub fn compare_samples(
    driver: &Driver,
    path: &Path,
    snapshots: Option<&Path>,
    compare: &dyn Fn(&Path, &str, &str),
) {
    let options = LanguageOptions::default();
    let mut chooser = Chooser::new(driver, &options, Reporting::USUAL);
    let (survey, messages) = Console::overhear(|console| {
        let survey = Samples { path, snapshots }.survey(&mut chooser, console)?;
        Ok(if console.has_succeeded() { Some(survey) } else { None })
    });
    let Some(survey) = survey.flatten() else { panic!("{messages}") };
    if let Some(message) = survey.emptiness(path) {
        panic!("{message}");
    }
    let mut failed = Vec::new();
    for snapshot in &survey.snapshots {
        let name = snapshot.sample.file_name().unwrap_or_default().to_string_lossy();
        let one = || compare(folder_of(&snapshot.file), &name, &snapshot.text);
        if catch_unwind(AssertUnwindSafe(one)).is_err() {
            failed.push(name);
        }
    }
    for file in &survey.stale {
        println!("{} is stale", file.display());
    }
    print!("{messages}{}", survey.coverage);
    assert!(failed.is_empty(), "these samples differ from their snapshots: {}", failed.join(", "));
}
