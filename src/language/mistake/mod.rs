//! What can be wrong with the meaning of a model, as data.

mod words;

use super::{
    fault::{Fault, Part, Span},
    laws::Law,
};

type Name = String;
type Shape = Vec<usize>;
/// The loops' counters, if it matters where they stand: "i = 3".
type Turn = Option<String>;

pub enum Mistake {
    NoSuchLaw(Name),
    NoSuchFunction {
        name: Name,
        choices: Vec<&'static str>,
    },
    UnsupportedFunction(Name),
    ArrowForTilde {
        law: Name,
    },
    ArgumentCount {
        function: Name,
        wanted: Option<usize>,
        given: usize,
    },

    Undefined {
        name: Name,
        choices: Vec<Name>,
        place: Use,
    },
    DefinedTwice {
        name: Name,
        by_one_relation: bool,
    },
    Cycle {
        name: Name,
        through: Name,
    },
    ComputedAndGiven(Name),
    EmptyLoop(Name),
    NoSize(Name),
    /// An element that nothing defines.
    Hole(Name),
    Missing {
        name: Name,
        place: Use,
    },
    NotData {
        name: Name,
        /// The names in the data.
        choices: Vec<Name>,
    },
    DeclaredLengths,
    DeclaredShape {
        name: Name,
        declared: Shape,
        given: Shape,
    },

    SubscriptCount {
        name: Name,
        shape: Shape,
        given: usize,
    },
    SubscriptValue {
        value: f64,
        turn: Turn,
        has_shifted_loop: bool,
    },
    SubscriptContinuous,
    SubscriptsUnknown,
    OutOfRange {
        name: Name,
        shape: Shape,
        dimension: usize,
        asked: usize,
        is_counter: bool,
    },
    RangeUnknown,
    RangeNotWhole(f64),
    RangeOfArray(Shape),

    SidesDiffer {
        left: Shape,
        right: Shape,
    },
    SizesDiffer(Shape, Shape),
    FirstArgumentShape(Shape),
    RepCount,
    NoValues,
    KnotsNotRising,
    TransposeOfArray,
    NotSquare(Shape),
    NotSymmetric,

    Parameter {
        law: &'static Law,
        place: usize,
        misfit: Misfit,
        turn: Turn,
    },
    BoundNotNumber,
    BoundsCrossed,
    AmbiguousBounds,
    PartlyMissing(Name),
    InfiniteDatum(Name),
    /// With the node in whose parameter it is.
    InfiniteFactor(Name),
    /// A datum that is computed.
    NotANumber(Name),
    /// An observed sum that has no addend to take what is left.
    NoFreeAddend(Name),
    /// `value` is that of a datum that is one number.
    ImpossibleDatum {
        name: Name,
        value: Option<f64>,
        law: &'static Law,
        why: Impossibility,
    },
    BoundsKeepNothing {
        name: Name,
        law: &'static Law,
    },
    ImproperPosterior(Name),
    NothingToSample,

    NoStart {
        name: Name,
        law: &'static Law,
        /// Its value and then its parameters, if each is one number.
        last_try: Option<Vec<f64>>,
        has_initial_values: bool,
    },
    TooLarge(Limit),
    /// With its number of nodes.
    TooLargeForTab(usize),
    TooTangled,
}

/// Where a name is needed.
#[derive(PartialEq)]
pub enum Use {
    InRelation,
    /// In a range, or in a subscript on the left.
    InLoops,
    /// It is a counter's name, outside that counter's loop.
    AsCounter,
}

/// How a value fails a parameter's [`Domain`].
pub enum Misfit {
    Shape(Shape),
    Value(f64),
    Continuous,
    AllZero,
    NotSymmetric,
    NotPositiveDefinite,
    NotRising,
    NotAboveFirst,
    Sizes(Shape, Shape),
    /// With the number of rows.
    FewDegrees(usize),
}

pub enum Impossibility {
    NotWhole,
    Below(f64),
    Above(f64),
    /// With their sum.
    CountsMissTrials(f64),
    SharesMissOne,
    /// At an end of the support.
    OnEdge(f64),
    NoDensity,
}

pub enum Limit {
    LoopNodes,
    ModelNodes,
    ModelElements,
    Selection,
    Range,
    Result,
}

impl Mistake {
    pub fn at(self, span: &Span) -> Fault {
        Fault::at(span, self.words())
    }

    /// As no one place's fault.
    pub fn of_model(self) -> Fault {
        Fault::of(Part::Model, self.words())
    }
}
