use ramure_driver::Driver;

pub fn add(driver: Driver) -> Driver {
    driver
}
