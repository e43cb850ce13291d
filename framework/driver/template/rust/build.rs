fn main() {
    ramure_build::generate("__name__.ram");
}
