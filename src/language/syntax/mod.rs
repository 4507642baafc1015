//! A model's text as a tree.

mod expressions;
mod statements;
pub mod tokens;
pub mod wrapping;

pub use statements::parse;

use super::{fault::Span, functions::Function, laws::Law};

pub struct Tree {
    /// The model's text, with whatever was around it blanked.
    pub text: String,
    pub beneath: Option<wrapping::Beneath>,
    /// Every variable that is mentioned. The rest of the tree gives places in this list.
    pub names: Vec<String>,
    /// From `var`.
    pub declared: Vec<Reference>,
    pub data: Block,
    pub model: Block,
}

#[derive(Default)]
pub struct Block {
    pub statements: Vec<Statement>,
    pub relations: Vec<Relation>,
    pub loops: Vec<Loop>,
}

/// By its place in the block's lists.
pub enum Statement {
    Relation(usize),
    Loop(usize, Vec<Statement>),
}

pub struct Loop {
    pub counter: String,
    pub values: Expression,
}

pub struct Relation {
    pub span: Span,
    pub target: Reference,
    pub definition: Definition,
    /// The loops around it, outermost first.
    pub loops: Vec<usize>,
}

pub enum Definition {
    /// A link on the left has become its inverse on the right.
    Computed(Expression),
    Drawn(Distribution),
}

/// What stands to the right of a `~`.
pub struct Distribution {
    pub law: &'static Law,
    /// Of the law and its arguments.
    pub span: Span,
    pub arguments: Vec<Expression>,
    pub bounds: [Option<Expression>; 2],
    pub bounding: Bounding,
}

/// What the bounds do.
#[derive(Clone, Copy, PartialEq)]
pub enum Bounding {
    /// `T(,)`, or none.
    Truncates,
    /// `C(,)`: a missing value is known to lie between them.
    Censors,
    /// `I(,)`, which WinBUGS uses for both.
    Either,
}

pub struct Reference {
    pub span: Span,
    pub variable: usize,
    /// Empty without brackets. A blank subscript is `None`.
    pub subscripts: Vec<Option<Expression>>,
}

pub struct Expression {
    pub span: Span,
    pub form: Form,
    /// Whether it reads a loop's counter.
    pub varies: bool,
    height: usize,
}

pub enum Form {
    Number(f64),
    /// By the depth of its loop.
    Counter(usize),
    Variable(Reference),
    /// Operators too.
    Call(Function, Vec<Expression>),
}

impl Form {
    fn operands(&self) -> Vec<&Expression> {
        match self {
            Self::Number(_) | Self::Counter(_) => Vec::new(),
            Self::Variable(reference) => reference.subscripts.iter().flatten().collect(),
            Self::Call(_, arguments) => arguments.iter().collect(),
        }
    }
}

impl Expression {
    /// Every variable that it mentions, in subscripts too.
    pub fn references(&self) -> Vec<&Reference> {
        let within = self.form.operands().into_iter().flat_map(Self::references);
        self.as_reference().into_iter().chain(within).collect()
    }

    pub fn as_reference(&self) -> Option<&Reference> {
        if let Form::Variable(reference) = &self.form { Some(reference) } else { None }
    }

    /// Its arguments, if it is a call by one of these names.
    pub fn as_call(&self, names: &[&str]) -> Option<&[Self]> {
        match &self.form {
            Form::Call(function, arguments) if names.contains(&function.name) => Some(arguments),
            _ => None,
        }
    }
}

impl Relation {
    pub fn distribution(&self) -> Option<&Distribution> {
        if let Definition::Drawn(distribution) = &self.definition {
            Some(distribution)
        } else {
            None
        }
    }

    /// The variables on its right.
    pub fn reads(&self) -> Vec<&Reference> {
        match &self.definition {
            Definition::Computed(expression) => expression.references(),
            Definition::Drawn(Distribution { arguments, bounds, .. }) => arguments
                .iter()
                .chain(bounds.iter().flatten())
                .flat_map(Expression::references)
                .collect(),
        }
    }
}
