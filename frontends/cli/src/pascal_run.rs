use ramure_driver::Frontend;

pub fn add(frontend: Frontend) -> Frontend {
    frontend.with_lowering(|analysis, checks| Ok(ramure_pascal::lower::lower(analysis, checks)))
}
