//! A model's text as a tree.

mod expressions;
mod statements;
pub mod tokens;

pub use statements::parse;

use super::{families::Family, fault::Span, functions::Function};

pub struct Tree {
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
    Drawn(Law),
}

pub struct Law {
    pub family: Family,
    pub arguments: Vec<Expression>,
    pub bounds: [Option<Expression>; 2],
    /// Whether the bounds were written `I(,)`.
    pub is_bugs_bound: bool,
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
        let own = if let Form::Variable(reference) = &self.form { Some(reference) } else { None };
        own.into_iter().chain(self.form.operands().into_iter().flat_map(Self::references)).collect()
    }
}

impl Relation {
    pub fn law(&self) -> Option<&Law> {
        if let Definition::Drawn(law) = &self.definition { Some(law) } else { None }
    }

    /// The variables on its right.
    pub fn reads(&self) -> Vec<&Reference> {
        match &self.definition {
            Definition::Computed(expression) => expression.references(),
            Definition::Drawn(Law { arguments, bounds, .. }) => arguments
                .iter()
                .chain(bounds.iter().flatten())
                .flat_map(Expression::references)
                .collect(),
        }
    }
}
