//! Writes a model's other forms as text, for JAGS. What is changed comes from the graph, and only the
//! spelling is the user's.

pub mod augmented;
mod collapsed;
mod layers;

pub use layers::LayerWords;

use super::{
    description::JagsCode,
    fault::Span,
    laws::Draw,
    spelling::Spelling,
    structures::Versions,
    syntax::{Definition, Expression},
};

/// Those that JAGS can say, each under the id of the sampler whose form it is.
pub fn all(versions: &Versions) -> Vec<JagsCode> {
    let written = &versions.written;
    let forms = [
        ("non-centred", layers::non_centred(written).unwrap_or_default()),
        ("augmented", augmented::edits(versions)),
        ("collapsed", collapsed::edits(written)),
    ];
    let changed = forms.into_iter().filter(|(_, edits)| !edits.changes.is_empty());
    changed
        .map(|(form, edits)| JagsCode { form: form.into(), text: edits.applied(written.spelling) })
        .collect()
}

#[derive(Default)]
struct Edits {
    changes: Vec<(Span, String)>,
    /// What the user must do to run it.
    comments: Vec<String>,
}

impl Edits {
    fn replace_relation(&mut self, spelling: Spelling, relation: usize, lines: &[String]) {
        let span = &spelling.tree.model.relations[relation].span;
        self.replace(spelling, span.clone(), lines);
    }

    fn replace(&mut self, spelling: Spelling, span: Span, lines: &[String]) {
        let line = spelling.tree.text[..span.start].rsplit('\n').next().unwrap_or_default();
        let indent = &line[..line.len() - line.trim_start().len()];
        self.changes.push((span, lines.join(&format!("\n{indent}"))));
    }

    fn applied(mut self, Spelling { tree, .. }: Spelling) -> String {
        for distribution in
            tree.model.relations.iter().filter_map(|relation| relation.distribution())
        {
            if let Draw::Improper { stand_in } = distribution.law.draw {
                self.changes.push((distribution.span.clone(), stand_in.into()));
            }
        }
        self.changes.sort_by_key(|(span, _)| span.start);
        let mut code = tree.text.clone();
        for (span, new) in self.changes.into_iter().rev() {
            code.replace_range(span, &new);
        }
        self.comments.dedup();
        let comments = self.comments.iter().map(|comment| format!("# {comment}\n"));
        comments.chain(code.trim().lines().map(|line| line.trim_end().to_owned() + "\n")).collect()
    }
}

/// What an expression stands for, if it is just the target of a `<-` in the same loops as a relation.
fn looked_through<'a>(
    spelling: Spelling<'a>,
    relation: usize,
    expression: &'a Expression,
) -> &'a Expression {
    let relations = &spelling.tree.model.relations;
    let defining = relations.iter().find(|other| {
        other.loops == relations[relation].loops
            && spelling.text(&other.target.span) == spelling.text(&expression.span)
    });
    match defining.map(|defining| &defining.definition) {
        Some(Definition::Computed(definition)) => definition,
        _ => expression,
    }
}
