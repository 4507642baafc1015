//! Natively the command line, and for wasm32 the page and its samplers' workers.

fn main() -> impl std::process::Termination {
    mixwell::main()
}
