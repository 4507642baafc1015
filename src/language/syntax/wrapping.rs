//! Finds a model in what people paste: R's `cat("…")`, `function() {…}` or `nimbleCode({…})`, a Markdown
//! fence, or a WinBUGS page with its data beneath.
//!
//! The rest is blanked and not cut, so that every place in the model keeps its line and column.

use crate::language::fault::Fault;
use std::ops::Range;

/// What R2jags and NIMBLE write for `model`, without its spaces.
const R_OPENINGS: [&str; 3] = ["function()", "nimbleCode(", "modelCode("];
/// R2jags's way past R's parser, before `T(,)`.
const R_FILLER: &str = "%_%";
/// What ends a string or a fence.
const CLOSERS: [char; 4] = ['"', '\'', '`', '”'];

pub struct Unwrapped {
    pub model: String,
    pub beneath: Option<Beneath>,
}

/// What stands beneath a model, if that may hold values.
#[derive(Clone, Copy)]
pub struct Beneath {
    pub start: usize,
    /// A script's lists may be for other uses, and may need R to compute them.
    pub is_script: bool,
}

/// A text in which no model stands out is left as it is, for the parser to say what is wrong.
pub fn unwrap(text: &str) -> Result<Unwrapped, Fault> {
    let code = without_comments(text);
    let mut model = text.to_owned();
    let keyword = match &keywords(&code)[..] {
        [] => return Ok(Unwrapped { model, beneath: None }),
        [only] => only.clone(),
        [_, second, ..] => {
            return Err(Fault::at(second, "A second model begins here. Keep only one."));
        }
    };
    blank(&mut model, keyword.clone());
    model.replace_range(keyword.start..keyword.start + "model".len(), "model");
    for (place, _) in code.match_indices(R_FILLER) {
        blank(&mut model, place..place + R_FILLER.len());
    }

    let start = first_block(&code[..keyword.start]);
    let above = &code[..start];
    // A relation there belongs to the model, and must not be dropped.
    let is_wrapped = !above.trim().is_empty() && (!above.contains('~') || ends_in_opening(above));
    if is_wrapped {
        blank(&mut model, 0..start);
    }
    let Some(end) = end_of_block(&code, keyword.end) else {
        // The fault is the open brace, and not the wrapper's end.
        if let Some(length) = code[start..].find(CLOSERS).filter(|_| is_wrapped) {
            blank(&mut model, start + length..text.len());
        }
        return Ok(Unwrapped { model, beneath: None });
    };
    let below = &code[end..];
    let is_closed = below.trim_start().starts_with(CLOSERS) || below.trim_start().starts_with(')');
    let has_values = below.contains("list(") || below.contains("END");
    let has_model_left =
        below.contains('~') || below.matches('}').count() > below.matches('{').count();
    let is_dropped = is_closed || ((is_wrapped || has_values) && !has_model_left);
    if is_dropped {
        blank(&mut model, end..text.len());
    }
    let beneath = Beneath { start: end, is_script: is_closed || below.contains("<-") };
    Ok(Unwrapped { model, beneath: (is_dropped && has_values).then_some(beneath) })
}

/// Whether a text has a model's block.
pub fn has_model(text: &str) -> bool {
    !keywords(&without_comments(text)).is_empty()
}

/// Puts a space for each byte, and keeps the line breaks.
pub fn blank(text: &mut String, range: Range<usize>) {
    let spaces = text[range.clone()].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' });
    let spaces = String::from_iter(spaces);
    text.replace_range(range, &spaces);
}

pub fn without_comments(text: &str) -> String {
    let mut code = text.to_owned();
    let mut from = 0;
    while let Some(offset) = text[from..].find(['#', '/']) {
        let start = from + offset;
        let rest = &text[start..];
        let length = match rest.strip_prefix("/*") {
            Some(comment) => comment.find("*/").map_or(0, |length| length + 4),
            None if rest.starts_with('#') => rest.find(['\n', '\r']).unwrap_or(rest.len()),
            None => 0,
        };
        blank(&mut code, start..start + length);
        from = start + length.max(1);
    }
    code
}

fn is_in_name(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || "._".contains(letter)
}

/// Where a word stands by itself, and what follows it.
fn occurrences<'a>(code: &'a str, word: &'a str) -> impl Iterator<Item = (usize, &'a str)> {
    let all = code.match_indices(word).map(|(start, _)| (start, &code[start + word.len()..]));
    all.filter(|&(start, rest)| {
        !code[..start].ends_with(is_in_name) && !rest.starts_with(is_in_name)
    })
}

/// Each `model` before a block, and each of R's openings whose block has a `~` and no `model`. In order.
fn keywords(code: &str) -> Vec<Range<usize>> {
    const MOST_TRIED: usize = 100;
    // WinBUGS lets a name and a `;` follow the word.
    let opens_block = |rest: &str| {
        let after_name = rest.trim_start_matches([' ', '\t']).trim_start_matches(is_in_name);
        after_name.trim_start().trim_start_matches(';').trim_start().starts_with('{')
    };
    let words = occurrences(code, "model").filter(|(_, rest)| opens_block(rest));
    let mut keywords = Vec::from_iter(words.map(|(start, _)| start..start + "model".len()));
    // In a title that ends with the word, the real one passes for a name.
    keywords.dedup_by(|next, last| {
        let is_name = code[last.end..next.start].trim().is_empty();
        if is_name {
            *last = next.clone();
        }
        is_name
    });
    for opening in R_OPENINGS {
        let word = opening.trim_end_matches(['(', ')']);
        for (start, rest) in occurrences(code, word).take(MOST_TRIED) {
            let Some(brace) = rest.find('{').map(|offset| start + word.len() + offset) else {
                break;
            };
            let block = brace..end_of_block(code, brace).unwrap_or(code.len());
            let letters = code[start..brace].chars().filter(|letter| !letter.is_whitespace());
            if letters.eq(opening.chars())
                && code[block.clone()].contains('~')
                && !keywords.iter().any(|other| block.contains(&other.start))
            {
                keywords.push(start..brace);
            }
        }
    }
    keywords.sort_by_key(|keyword| keyword.start);
    keywords
}

/// Where the model begins, in the text above its keyword: at `var`, at `data {`, or at the end.
fn first_block(above: &str) -> usize {
    let data = occurrences(above, "data").find(|(_, rest)| rest.trim_start().starts_with('{'));
    let start = data.map_or(above.len(), |(start, _)| start);
    let declares = |(_, rest): &(usize, &str)| {
        rest.trim_start().starts_with(is_in_name) && !rest.contains(['"', '\'', '`', '='])
    };
    occurrences(&above[..start], "var").find(declares).map_or(start, |(start, _)| start)
}

fn ends_in_opening(above: &str) -> bool {
    above.trim_end().ends_with(['"', '\'', '“', '=']) || above.trim_end().ends_with("<-")
}

/// Just past the `}` of the first block after `from`.
fn end_of_block(code: &str, from: usize) -> Option<usize> {
    let mut depth = 0;
    for (offset, brace) in code[from..].match_indices(['{', '}']) {
        depth += if brace == "{" { 1 } else { -1 };
        if depth == 0 {
            return Some(from + offset + 1);
        }
    }
    None
}
