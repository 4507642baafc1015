//! A folder imports only from those above it in `lib.rs`, and likewise a file of `import/roles`.

use std::{fs, path::Path};

/// The text of every file in a folder, less its tests.
fn source(path: &Path) -> String {
    match fs::read_dir(path) {
        _ if path.file_stem().unwrap() == "tests" => String::new(),
        Ok(entries) => entries.map(|entry| source(&entry.unwrap().path())).collect(),
        Err(_) => fs::read_to_string(path)
            .unwrap()
            .split("#[cfg(test)]\nmod tests {")
            .next()
            .unwrap()
            .into(),
    }
}

/// The first name of each path that begins with `root`, braces opened.
fn imported<'a>(source: &'a str, root: &str) -> Vec<&'a str> {
    let mut paths = Vec::new();
    for rest in source.split(root).skip(1) {
        paths.push(rest);
        let mut depth = 0;
        for (place, sign) in rest.char_indices() {
            depth += i32::from(sign == '{') - i32::from(sign == '}');
            match (depth, sign) {
                (..=0, _) => break,
                (1, '{' | ',') => paths.push(rest[place + 1..].trim_start()),
                _ => {}
            }
        }
    }
    paths
        .into_iter()
        .filter_map(|path| path.split(|sign: char| !sign.is_alphabetic() && sign != '_').next())
        .collect()
}

/// A memo that nobody has read has no sources, so whoever only tracks it never hears of a change.
#[test]
fn the_page_reads_what_it_follows() {
    let page = source(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src/web"));
    assert!(!page.contains(".track()"), "use `on_change`, or read the value");
}

#[test]
fn no_folder_imports_from_one_below_it() {
    assert_eq!(
        imported("use crate::{a::{b, c}, d}; crate::e::f()", "crate::"),
        ["", "a", "d", "e"]
    );
    let folders = include_str!("../lib.rs")
        .lines()
        .filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';'));
    let folders = Vec::from_iter(folders.filter(|&folder| folder != "tests"));
    for (place, folder) in folders.iter().enumerate() {
        let source = source(&Path::new("src").join(folder));
        let below = imported(&source, "crate::")
            .into_iter()
            .find(|used| folders[place + 1..].contains(used));
        assert_eq!(below, None, "{folder}");
    }
}

/// Its `mod.rs` lists them in groups. What that re-exports is out of bounds too, or a circle could
/// pass through it.
#[test]
fn no_file_of_roles_imports_from_one_beside_or_below_it() {
    let folder = Path::new("src/import/roles");
    let mut above = Vec::new();
    for group in include_str!("../import/roles/mod.rs").split("\n\n") {
        let files = group.lines().filter_map(|line| line.split_once("mod ")?.1.strip_suffix(';'));
        let files = Vec::from_iter(files);
        for file in &files {
            let source = source(&folder.join(format!("{file}.rs")));
            for used in imported(&source, "super::") {
                assert!(used.is_empty() || above.contains(&used), "{file} uses {used}");
            }
            assert!(!source.contains("roles::"), "{file} must reach its neighbours by `super::`");
        }
        above.extend(files);
    }
    assert_eq!(above.len() + 1, fs::read_dir(folder).unwrap().count(), "a file was missed");
}
