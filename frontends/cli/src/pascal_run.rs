use ramure_driver::Frontend;

pub fn add(frontend: Frontend) -> Frontend {
    frontend
}
