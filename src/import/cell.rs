//! What one cell says.

use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

const MISSING: [&str; 17] = [
    "", "na", "n/a", "n.a.", "nan", "-nan", "null", "<na>", "#n/a", "#nv", "missing", ".", "..",
    "?", "-", "–", "—",
];

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Decimal {
    Point,
    Comma,
}

pub fn is_missing(cell: &str) -> bool {
    !cell.ends_with(|last: char| last.is_ascii_digit())
        && MISSING.iter().any(|marker| marker.eq_ignore_ascii_case(cell))
}

/// Among numbers, Python's None is a gap. Among texts it may be a category.
pub fn is_missing_number(cell: &str) -> bool {
    is_missing(cell) || cell.eq_ignore_ascii_case("none") || special(cell).is_some_and(f64::is_nan)
}

/// Infinity and NaN as Windows's C library prints them, and the sign ∞.
fn special(cell: &str) -> Option<f64> {
    let (sign, rest) = cell.split_at(usize::from(cell.starts_with(['-', '+'])));
    let word = rest.strip_prefix("1.#").or(rest.strip_prefix("1,#")).unwrap_or_default();
    if rest == "∞" || word.starts_with("INF") {
        return Some(if sign == "-" { f64::NEG_INFINITY } else { f64::INFINITY });
    }
    let is_nan = ["IND", "QNAN", "SNAN"].iter().any(|spelling| word.starts_with(spelling));
    (is_nan || rest.starts_with("nan(")).then_some(f64::NAN)
}

/// Such as #DIV/0!, #NAME? or #N/A.
pub fn is_spreadsheet_error(cell: &str) -> bool {
    cell.starts_with('#') && !cell.contains(' ') && (cell.ends_with(['!', '?']) || is_missing(cell))
}

pub fn is_number(cell: &str) -> bool {
    [Decimal::Point, Decimal::Comma].iter().any(|decimal| decimal.parse(cell).is_some())
}

/// A text as it looks: spaces of every kind, dashes, and accents however they are encoded.
pub fn as_seen(cell: &str) -> String {
    if cell.is_ascii() && !cell.contains("  ") {
        return cell.into();
    }
    let composed = String::from_iter(cell.nfc()).replace(['−', '–', '‐', '‑'], "-");
    Vec::from_iter(composed.replace('\u{ad}', "").split_whitespace()).join(" ")
}

pub fn truth(cell: &str) -> Option<bool> {
    let is_in = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(cell));
    let is_yes = is_in(&["yes", "y", "true", "t", "1", "oui", "vrai", "ja", "wahr"]);
    (is_yes || is_in(&["no", "n", "false", "f", "0", "non", "faux", "nein", "falsch"]))
        .then_some(is_yes)
}

impl Decimal {
    /// Takes thousands marks only where they belong, so that most numbers fit just one style.
    pub fn parse(self, cell: &str) -> Option<f64> {
        let (mark, other) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        if !cell.contains(other)
            && let Ok(value) = cell.parse::<f64>()
        {
            return (!value.is_nan()).then_some(value);
        }
        if let Some(value) = special(cell) {
            return (!value.is_nan()).then_some(value);
        }
        let cell = cell.replace(['−', '–', '‐', '‑'], "-");
        let (sign, digits) = cell.split_at(usize::from(cell.starts_with(['-', '+'])));
        let (whole, fraction) =
            digits.split_once(mark).map_or((digits, None), |(a, b)| (a, Some(b)));
        let groups =
            Vec::from_iter(whole.split([other, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’']));
        if let [first, middle @ .., last] = &groups[..] {
            // Indian grouping has twos in the middle.
            let is_grouped = (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && [2, 3].iter().any(|&size| middle.iter().all(|group| group.len() == size))
                && last.len() == 3
                && groups.concat().bytes().all(|byte| byte.is_ascii_digit());
            is_grouped.then_some(())?;
        }
        let fraction = fraction.map(|fraction| format!(".{fraction}")).unwrap_or_default();
        format!("{sign}{}{fraction}", groups.concat())
            .parse()
            .ok()
            .filter(|value: &f64| !value.is_nan())
    }
}
