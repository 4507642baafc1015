//! The second module: every job of the workers. The page fetches it after its first plane.

fn main() {
    #[cfg(target_arch = "wasm32")]
    mixwell::serve_workers();
}
