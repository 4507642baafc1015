//! A folder imports only from those above it in `lib.rs`.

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

/// The first name of each path that begins with `crate::`, braces opened.
fn imported(source: &str) -> Vec<&str> {
    let mut paths = Vec::new();
    for rest in source.split("crate::").skip(1) {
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
        .filter_map(|path| path.split(|own: char| !own.is_alphabetic()).next())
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
    assert_eq!(imported("use crate::{a::{b, c}, d}; crate::e::f()"), ["", "a", "d", "e"]);
    let folders = include_str!("../lib.rs")
        .lines()
        .filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';'));
    let folders = Vec::from_iter(folders.filter(|&folder| folder != "tests"));
    for (place, folder) in folders.iter().enumerate() {
        let source = source(&Path::new("src").join(folder));
        let below = imported(&source).into_iter().find(|used| folders[place + 1..].contains(used));
        assert_eq!(below, None, "{folder}");
    }
}
