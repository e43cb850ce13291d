use ramure_driver::{Driver, Frontend};

pub fn add(driver: Driver) -> Driver {
    driver.with_frontend(Frontend::new("algol60", ramure_algol60::syntax::analyzer))
}
