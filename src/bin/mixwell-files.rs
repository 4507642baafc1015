//! The worker that reads and writes files and lessons. The page fetches it when first needed.

fn main() {
    #[cfg(target_arch = "wasm32")]
    mixwell::serve_files();
}
