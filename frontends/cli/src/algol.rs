use ramure_algol60::{check, lower, syntax};
use ramure_driver::{Driver, Frontend};

pub fn add(driver: Driver) -> Driver {
    let frontend = Frontend::new("algol60", syntax::analyzer).with_pipeline(check::pipeline());
    driver.with_frontend(frontend.with_lowering(lower))
}
