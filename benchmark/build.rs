fn main() -> Result<(), Box<dyn std::error::Error>> {
    ramure_build::generate("../frontends/pascal/pascal.ram");
    ramure_build::generate("json.ram");
    lalrpop::Configuration::new().use_cargo_dir_conventions().emit_rerun_directives(true).process()
}
