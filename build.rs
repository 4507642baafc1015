//! Typesets every `tex!(r"…")` in `src/` as MathML, so that the page ships no LaTeX engine
//! and a formula with a mistake fails the build.

use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};
use std::{collections::BTreeSet, env, error::Error, fmt::Write, fs, io, path::Path};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=src");
    // The one build that is optimised for size alone. See "Two modules" in docs/architecture.md.
    println!("cargo::rustc-check-cfg=cfg(first_module)");
    if env::var("OPT_LEVEL")? == "z" && env::var("CARGO_CFG_TARGET_ARCH")? == "wasm32" {
        println!("cargo::rustc-cfg=first_module");
    }
    let mut formulas = BTreeSet::new();
    collect_formulas(Path::new("src"), &mut formulas)?;

    let converter = LatexToMathML::new(MathCoreConfig::default()).map_err(|e| format!("{e:?}"))?;
    let mut arms = String::new();
    for latex in formulas {
        let mathml = converter
            .convert_with_local_state(&latex, MathDisplay::Inline)
            .map_err(|error| format!("cannot typeset {latex}: {error}"))?
            .mathml;
        writeln!(
            arms,
            "(r\"{latex}\") => {{ $crate::engine::Formula($crate::engine::Text::Borrowed({mathml:?})) }};"
        )?;
    }
    let out = Path::new(&env::var("OUT_DIR")?).join("tex.rs");
    Ok(fs::write(out, format!("macro_rules! tex {{\n{arms}}}\n"))?)
}

fn collect_formulas(folder: &Path, formulas: &mut BTreeSet<String>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            collect_formulas(&path, formulas)?;
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let source = fs::read_to_string(&path)?;
            let calls = source.split("tex!(").skip(1);
            let literals = calls.filter_map(|call| call.trim_start().strip_prefix("r\""));
            formulas.extend(literals.filter_map(|rest| rest.split('"').next()).map(String::from));
        }
    }
    Ok(())
}
