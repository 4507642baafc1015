//! A lesson's LaTeX as MathML.

use crate::export::escaped;
use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};

/// This bounds the depth of the converter's recursion.
const MOST_BYTES: usize = 1_000;

const ELEMENTS: &str = "math mi mn mo mtext mspace mrow mfrac msqrt mroot mstyle mpadded mphantom msub msup \
    msubsup munder mover munderover mmultiscripts mprescripts mtable mtr mtd menclose";
const ATTRIBUTES: &str = "display displaystyle scriptlevel mathvariant form stretchy symmetric largeop \
    movablelimits lspace rspace minsize maxsize accent accentunder linethickness width height depth voffset \
    columnspan notation style";

/// A formula that cannot be typeset is shown as it was written, with the reason.
pub fn math(latex: &str, display: MathDisplay) -> String {
    convert(latex, display).unwrap_or_else(|fault| {
        format!(
            "<span class=\"problem\"><code>{}</code> ({})</span>",
            escaped(latex),
            escaped(&fault)
        )
    })
}

fn convert(latex: &str, display: MathDisplay) -> Result<String, String> {
    thread_local! {
        static CONVERTER: LatexToMathML = LatexToMathML::new(MathCoreConfig::default()).expect("it defines no macro");
    }
    if latex.len() > MOST_BYTES {
        return Err(format!("a formula takes up to {MOST_BYTES} characters"));
    }
    let mathml = CONVERTER
        .with(|own| own.convert_with_local_state(latex, display))
        .map_err(|error| error.to_string())?
        .mathml;
    // The converter passes some text through unescaped, such as an operator's name.
    let is_inert = mathml
        .split('<')
        .skip(1)
        .all(|rest| rest.split_once('>').is_some_and(|(tag, _)| is_plain_tag(tag)));
    if is_inert { Ok(mathml) } else { Err("Mixwell cannot show this formula".into()) }
}

fn is_plain_tag(tag: &str) -> bool {
    let is_among = |names: &str, name: &str| names.split(' ').any(|own| own == name);
    let tag = tag.trim_matches('/');
    let (name, mut rest) = tag.split_once(' ').unwrap_or((tag, ""));
    while let Some((key, after)) = rest.split_once("=\"") {
        let Some((value, after)) = after.split_once('"') else { return false };
        if !is_among(ATTRIBUTES, key.trim())
            || !value.chars().all(|own| own.is_ascii_alphanumeric() || " .-+%#:;".contains(own))
        {
            return false;
        }
        rest = after;
    }
    is_among(ELEMENTS, name) && rest.trim().is_empty()
}
