//! Any text in the few letters that pdflatex knows with no package.

use unicode_normalization::UnicodeNormalization;

/// From α to ω. A single letter is the Latin one that looks the same.
const SMALL: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho \
    varsigma sigma tau upsilon varphi chi psi omega";
const CAPITAL: &str =
    "A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P Sigma Sigma T Upsilon Phi X Psi Omega";

const SYMBOLS: [(char, &str); 17] = [
    ('−', "-"),
    ('<', "<"),
    ('>', ">"),
    ('|', "|"),
    ('±', r"\pm"),
    ('×', r"\times"),
    ('·', r"\cdot"),
    ('≤', r"\leq"),
    ('≥', r"\geq"),
    ('≈', r"\approx"),
    ('∞', r"\infty"),
    ('√', r"\surd"),
    ('′', "'"),
    ('ℓ', r"\ell"),
    ('ϕ', r"\phi"),
    ('ϵ', r"\epsilon"),
    ('°', r"^\circ"),
];

/// Combining marks, with their commands in text and in mathematics.
const ACCENTS: [(char, &str, &str); 11] = [
    ('\u{300}', "`", "grave"),
    ('\u{301}', "'", "acute"),
    ('\u{302}', "^", "hat"),
    ('\u{303}', "~", "tilde"),
    ('\u{304}', "=", "bar"),
    ('\u{306}', "u", "breve"),
    ('\u{307}', ".", "dot"),
    ('\u{308}', "\"", "ddot"),
    ('\u{30a}', "r", "mathring"),
    ('\u{30c}', "v", "check"),
    ('\u{327}', "c", "underline"),
];

pub fn escaped(text: &str) -> String {
    let mut pieces = Vec::<String>::new();
    for letter in text.nfd() {
        match (ACCENTS.iter().find(|&&(accent, ..)| accent == letter), pieces.last_mut()) {
            (Some((_, _, command)), Some(last)) if last.starts_with('$') => {
                *last = format!(r"$\{command}{{{}}}$", last.trim_matches('$'));
            }
            (Some((_, command, _)), Some(last)) if last.len() == 1 => {
                *last = format!(r"\{command}{{{last}}}")
            }
            _ => pieces.push(piece(letter)),
        }
    }
    pieces.concat()
}

fn piece(letter: char) -> String {
    let greek = |names: &str, first: char| {
        let name = names.split_whitespace().nth((letter as usize).checked_sub(first as usize)?)?;
        Some(format!("${}{name}$", if name.len() > 1 { r"\" } else { "" }))
    };
    let symbol = SYMBOLS
        .iter()
        .find(|&&(symbol, _)| symbol == letter)
        .map(|(_, command)| format!("${}$", command));
    let plain = || String::from_iter(letter.nfkd().map(piece));
    if let Some(math) = symbol.or(greek(SMALL, 'α')).or(greek(CAPITAL, 'Α')) {
        return math;
    }
    match letter {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!(r"\{letter}"),
        '\\' => r"\textbackslash{}".into(),
        '~' => r"\textasciitilde{}".into(),
        '^' => r"\textasciicircum{}".into(),
        ' '..='z'
        | 'ß'
        | 'æ'
        | 'Æ'
        | 'ø'
        | 'Ø'
        | 'œ'
        | 'ł'
        | 'Ł'
        | '–'
        | '—'
        | '‘'
        | '’'
        | '“'
        | '”' => letter.into(),
        '¹' | '²' | '³' | '⁰'..='ⁿ' if letter.nfkd().ne([letter]) => {
            format!(r"\textsuperscript{{{}}}", plain())
        }
        '₀'..='ₜ' | 'ᵢ' | 'ⱼ' if letter.nfkd().ne([letter]) => {
            format!(r"\textsubscript{{{}}}", plain())
        }
        _ if letter.nfkd().ne([letter]) => plain(),
        _ => format!("[U+{:04X}]", letter as u32),
    }
}
