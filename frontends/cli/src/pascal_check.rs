use ramure_driver::Frontend;

pub fn add(frontend: Frontend) -> Frontend {
    frontend.with_pipeline(ramure_pascal::check::pipeline())
}
