//! A lesson's LaTeX as MathML.

use crate::plot::words::escaped;
use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};
use pulldown_cmark::Event;

/// This bounds the depth of the converter's recursion.
const MOST_BYTES: usize = 1_000;

const ELEMENTS: &str = "math mi mn mo mtext mspace mrow mfrac msqrt mroot mstyle mpadded mphantom msub msup \
    msubsup munder mover munderover mmultiscripts mprescripts mtable mtr mtd menclose b i em code span s u";
const ATTRIBUTES: &str = "display displaystyle scriptlevel mathvariant form stretchy symmetric largeop \
    movablelimits lspace rspace minsize maxsize accent accentunder linethickness width height depth voffset \
    columnspan notation style";
const CLASSES: &str = "math-core-serif-font math-core-sans-serif-font menclose-updiagonalstrike \
    menclose-downdiagonalstrike menclose-horizontalstrike";

/// A document's formulas. They are typeset together, so that `\eqref` finds a `\label` anywhere.
#[derive(Clone, Default)]
pub struct Formulas(Vec<(String, MathDisplay, String)>);

impl Formulas {
    pub fn of(events: &[Event]) -> Self {
        let all = Vec::from_iter(events.iter().filter_map(formula));
        let is_numbered = |latex: &str| {
            [r"\label", r"\tag", r"\eqref", r"\begin{"]
                .iter()
                .any(|command| latex.contains(command))
        };
        let linked = Vec::from_iter(all.into_iter().filter(|&(latex, _)| is_numbered(latex)));
        Self(
            linked
                .iter()
                .zip(typeset(&linked))
                .map(|(formula, html)| (formula.0.into(), formula.1, html))
                .collect(),
        )
    }

    pub fn html(&self, latex: &str, display: MathDisplay) -> String {
        let linked = self.0.iter().find(|formula| formula.0 == latex && formula.1 == display);
        linked.map_or_else(|| typeset(&[(latex, display)]).remove(0), |(_, _, html)| html.clone())
    }
}

fn formula<'a>(event: &'a Event) -> Option<(&'a str, MathDisplay)> {
    match event {
        Event::InlineMath(latex) => Some((latex, MathDisplay::Inline)),
        Event::DisplayMath(latex) => Some((latex, MathDisplay::Block)),
        _ => None,
    }
}

/// A formula that cannot be typeset is shown as it was written, with the reason.
fn typeset(formulas: &[(&str, MathDisplay)]) -> Vec<String> {
    thread_local! {
        static CONVERTER: LatexToMathML = LatexToMathML::new(MathCoreConfig::default()).expect("it defines no macro");
    }
    let whole = Vec::from_iter(formulas.iter().map(|&(latex, _)| match latex {
        _ if latex.len() > MOST_BYTES => String::new(),
        // As in MathJax, a label or a tag needs no environment.
        _ if (latex.contains(r"\label") || latex.contains(r"\tag")) && !has_numbers(latex) => {
            format!(r"\begin{{equation}}{latex}\end{{equation}}")
        }
        _ => latex.into(),
    }));
    let snippets = Vec::from_iter(
        whole.iter().zip(formulas).map(|(latex, formula)| (latex.as_str(), formula.1)),
    );
    let converted = CONVERTER.with(|converter| converter.convert_all(&snippets));
    let html = formulas.iter().zip(converted).map(|(&(latex, _), converted)| {
        let mathml = match converted {
            _ if latex.len() > MOST_BYTES => {
                Err(format!("a formula takes up to {MOST_BYTES} characters"))
            }
            Ok(own) => inert(&own.mathml).ok_or("Mixwell cannot show this formula".into()),
            Err(error) => Err(error.to_string()),
        };
        mathml.unwrap_or_else(|fault| {
            format!(
                "<span class=\"problem\"><code>{}</code> ({})</span>",
                escaped(latex),
                escaped(&fault)
            )
        })
    });
    html.collect()
}

fn has_numbers(latex: &str) -> bool {
    let names = ["equation", "equation*", "align", "align*", "gather", "gather*", "multline"];
    names.iter().any(|name| latex.contains(&format!(r"\begin{{{name}}}")))
}

/// The markup with no links or ids, which would disturb the page's own, if all that is left is
/// plain. The converter passes some text through unescaped, such as an operator's name.
fn inert(mathml: &str) -> Option<String> {
    let mut pieces = mathml.split('<');
    let mut html = String::from(pieces.next()?);
    for piece in pieces {
        let (tag, text) = piece.split_once('>')?;
        if tag != "/a" && !tag.starts_with("a href=") {
            html += &plain_tag(tag)?;
        }
        html += text;
    }
    Some(html)
}

fn plain_tag(tag: &str) -> Option<String> {
    let is_among = |names: &str, name: &str| names.split(' ').any(|listed| listed == name);
    let (name, mut rest) = tag.split_at(tag.find(' ').unwrap_or(tag.len()));
    let mut plain = format!("<{name}");
    while let Some((key, after)) = rest.split_once("=\"") {
        let (key, (value, after)) = (key.trim(), after.split_once('"')?);
        let is_plain = value
            .chars()
            .all(|letter| letter.is_ascii_alphanumeric() || " .-+%#:;".contains(letter));
        match key {
            "id" => {}
            _ if (is_among(ATTRIBUTES, key) && is_plain)
                || (key == "class" && is_among(CLASSES, value)) =>
            {
                plain += &format!(" {key}=\"{value}\"");
            }
            _ => return None,
        }
        rest = after;
    }
    (is_among(ELEMENTS, name.trim_matches('/')) && ["", "/"].contains(&rest.trim()))
        .then(|| format!("{plain}{rest}>"))
}
