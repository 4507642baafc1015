//! The words for each mistake: its cause, and how to mend it.

use super::{Impossibility, Limit, Misfit, Mistake, Shape, Turn, Use};
use crate::{
    language::{
        algebra::Value,
        fault::suggestion,
        laws::{Domain, Law},
        limits::{IS_IN_TAB, MOST_ELEMENTS, MOST_NODES, MOST_NODES_IN_TAB, beyond},
        shown,
    },
    plot::{
        number::{grouped, significant},
        words::counted,
    },
};

impl Mistake {
    pub(super) fn words(&self) -> String {
        match self.mend() {
            mend if mend.is_empty() => format!("{}.", self.cause()),
            mend => format!("{}. {}", self.cause(), mend.trim_start()),
        }
    }

    fn cause(&self) -> String {
        let described = |shape: &Shape| Value::describe(shape);
        match self {
            Self::NoSuchLaw(name) if Law::is_known_elsewhere(name) => {
                format!("Mixwell does not support the distribution `{name}`")
            }
            Self::NoSuchLaw(name) => format!("There is no distribution `{name}`"),
            Self::NoSuchFunction { name, .. } => format!("There is no function `{name}`"),
            Self::UnsupportedFunction(name) => format!("Mixwell does not support the function `{name}`"),
            Self::ArrowForTilde { law } => format!("To draw from `{law}`, write `~` and not `<-`"),
            Self::ArgumentCount { function, wanted: None, .. } => format!("`{function}` needs an argument"),
            Self::ArgumentCount { function, wanted: Some(wanted), given } => {
                format!("`{function}` takes {}, not {given}", counted(*wanted, "argument"))
            }

            Self::Undefined { name, .. } | Self::Hole(name) => format!("`{name}` is used but never defined"),
            Self::DefinedTwice { name, .. } => format!("`{name}` is defined twice"),
            Self::Cycle { name, through } if name == through => format!("`{name}` depends on itself"),
            Self::Cycle { name, through } => format!("`{name}` depends on itself, by way of `{through}`"),
            Self::ComputedAndGiven(name) => format!("`{name}` is computed with `<-`, so it cannot also be in the data"),
            Self::EmptyLoop(name) => format!("`{name}` has no value: the loop that would define it is empty"),
            Self::NoSize(name) => format!("This leaves `{name}` without a size"),
            Self::Missing { name, place: Use::InLoops } => {
                format!("`{name}` is missing in the data, and a range or a subscript needs it")
            }
            Self::Missing { name, .. } => format!("`{name}` is missing in the data"),
            Self::NotData { name, .. } => format!(
                "A loop's range, and a subscript on the left, must be fixed by the data, but `{name}` is not data"
            ),
            Self::DeclaredLengths => "`var` takes one length for each dimension".into(),
            Self::DeclaredShape { name, declared, given } => {
                format!("`{name}` is declared as {}, but in the data it is {}", described(declared), described(given))
            }

            Self::SubscriptCount { name, shape, given } => {
                format!("`{name}` is {}, so it takes {}, not {given}", described(shape), counted(shape.len(), "subscript"))
            }
            Self::SubscriptValue { value: 0.0, has_shifted_loop: true, .. } => "This subscript is 0".into(),
            Self::SubscriptValue { value, turn, .. } if value.fract() == 0.0 => {
                format!("This subscript is {}{}, and subscripts start at 1", shown(*value), at(turn))
            }
            Self::SubscriptValue { value, .. } => format!("This subscript is {}, which is not a whole number", shown(*value)),
            Self::SubscriptContinuous => "This subscript is continuous".into(),
            Self::SubscriptsUnknown => "A vector of subscripts must be fixed by the data".into(),
            Self::OutOfRange { name, shape, dimension, asked, is_counter } => {
                let unit = match (shape.len(), dimension) {
                    (1, _) => "value",
                    (_, 0) => "row",
                    (_, 1) => "column",
                    _ => "layer",
                };
                let has = counted(shape.get(*dimension).copied().unwrap_or(1), unit);
                let asks = if *is_counter { " but the loop runs to" } else { ", and this asks for number" };
                format!("`{name}` has {has}{asks} {}", grouped(*asked as u64))
            }
            Self::RangeUnknown => "The ends of a range must be fixed by the data, but one is unknown".into(),
            Self::RangeNotWhole(end) => format!("A range needs whole numbers, not {}", shown(*end)),
            Self::RangeOfArray(shape) => format!("Each end of a range is one number, not {}", described(shape)),

            Self::SidesDiffer { left, right } => {
                format!("The left is {}, but the right gives {}", described(left), described(right))
            }
            Self::SizesDiffer(a, b) => format!("The sizes do not match: {} and {}", described(a), described(b)),
            Self::FirstArgumentShape(shape) => format!("The first argument must be {}", described(shape)),
            Self::RepCount => "`rep` needs a fixed count, or one for each value".into(),
            Self::NoValues => "This has no values".into(),
            Self::KnotsNotRising => "The knots of `interp.lin` must rise".into(),
            Self::TransposeOfArray => "`t` takes a matrix".into(),
            Self::NotSquare(shape) => format!("This needs a square matrix, not {}", described(shape)),
            Self::NotSymmetric => "This needs a symmetric matrix, as it does in JAGS".into(),

            Self::Parameter { law, place, misfit, turn } => format!("{}{}", misfit.cause(law, *place), at(turn)),
            Self::BoundNotNumber => "A bound must be one number".into(),
            Self::BoundsCrossed => "The lower bound must be below the upper".into(),
            Self::AmbiguousBounds => "With unknown parameters, `I(,)` is ambiguous".into(),
            Self::PartlyMissing(name) => format!("`{name}` is partly missing"),
            Self::InfiniteDatum(name) => format!("`{name}` is infinite in the data"),
            Self::InfiniteFactor(name) => format!("In a parameter of `{name}`, an unknown is multiplied by a number that is infinite or undefined"),
            Self::NotANumber(name) => format!("`{name}` is computed from the data, and comes out undefined"),
            Self::NoFreeAddend(name) => format!("The sum `{name}` is observed, but no unknown can take what is left of it"),
            Self::ImpossibleDatum { name, value, law, why } => {
                let value = value.map_or(String::new(), |value| shown(value) + " ");
                format!("`{name}` is {value}in the data, but `{}` {}", law.name(), why.cause())
            }
            Self::BoundsKeepNothing { name, law } => {
                format!("`{name}` has no density: its bounds keep nothing of this `{}`", law.name())
            }
            Self::ImproperPosterior(name) => {
                format!("`{name}` has a flat prior and no data bear on it, so it has no posterior")
            }
            Self::NothingToSample => "The model has nothing to sample: no node on the left of a `~` is unknown".into(),

            Self::NoStart { name, law, last_try, .. } => {
                let tried = last_try.as_ref().map_or(String::new(), |numbers| last_try_in_words(law, numbers));
                format!("No start was found at which `{name}` is possible{tried}")
            }
            Self::TooLarge(limit) => limit.cause(),
            Self::TooLargeForTab(nodes) => format!(
                "The model has {}, and would take gigabytes in a browser tab, which is limited to {}",
                counted(*nodes, "node"),
                crate::plot::number::grouped(MOST_NODES_IN_TAB as u64)
            ),
            Self::TooTangled if IS_IN_TAB => {
                "The model is too tangled for a browser tab, where compiling it would take gigabytes".into()
            }
            Self::TooTangled => {
                "The model is too tangled to compile: too many of its nodes each depend on very many others".into()
            }
        }
    }

    /// Empty if the cause says it all.
    fn mend(&self) -> String {
        let advice = match self {
            Self::NoSuchLaw(name) if !Law::is_known_elsewhere(name) => return nearest_law(name),
            Self::NoSuchFunction { name, .. } if name == "ln" => "The natural log is `log`.",
            Self::NoSuchFunction { name, choices } => {
                return suggestion(name, choices.iter().copied());
            }
            Self::Undefined { name, .. } if name == "pi" => "Write `pi <- 3.141592653589793`.",
            Self::Undefined { place: Use::AsCounter, .. } => {
                "It is a counter, but this is outside its loop."
            }
            Self::Undefined { name, choices, place } => {
                match suggestion(name, choices.iter().map(String::as_str)) {
                    nearest if !nearest.is_empty() => return nearest,
                    _ if *place == Use::InLoops => "Put it in the data.",
                    _ => "Give it a prior with `~`, compute it with `<-`, or put it in the data.",
                }
            }
            Self::NotData { name, choices } => {
                return suggestion(name, choices.iter().map(String::as_str));
            }
            Self::DefinedTwice { by_one_relation: true, .. } => {
                "Each turn of its loop defines it again: is a subscript missing?"
            }
            Self::DefinedTwice { .. } => {
                "A node takes one relation, unless it is computed from the data alone and then observed."
            }
            Self::Cycle { .. } => "A model may have no cycle.",
            Self::NoSize(_) => "Give a range, such as `1:K`, that is not empty.",
            Self::Hole(_) => "Does a loop stop short of it?",
            Self::Missing { place: Use::InRelation, .. } => {
                "Give it a value, or a distribution with `~`."
            }
            Self::SubscriptValue { value: 0.0, has_shifted_loop: true, .. } => {
                "`1:n-1` runs from 0: write `1:(n-1)`."
            }
            Self::SubscriptContinuous => "Put it through `round` or `trunc`.",
            Self::SidesDiffer { right, .. } if right.is_empty() => "Use a loop, and a subscript.",
            Self::Parameter { law, place, misfit, .. } => {
                misfit.mend(law.parameters[*place].domain)
            }
            Self::AmbiguousBounds => "Write `T(,)` for truncation, or `C(,)` for censoring.",
            Self::PartlyMissing(_) => "A node must be all observed or all unknown.",
            Self::NoStart { has_initial_values: true, .. } => {
                "Check the initial values that it depends on."
            }
            Self::NoStart { .. } => "Check that some value of the unknowns allows it.",
            Self::InfiniteFactor(_) => {
                "Is a covariate infinite, or the log of a number that is not positive?"
            }
            Self::NotANumber(_) => "Is there a log or a root of a negative number, or 0 / 0?",
            Self::NoFreeAddend(_) => {
                "One of its terms must be an unknown that has a `~` of its own, and a continuous one if any term is."
            }
            Self::ImpossibleDatum { why: Impossibility::OnEdge(_), .. } => {
                "Move it a little inside, or treat it as censored."
            }
            Self::TooLargeForTab(_) | Self::TooTangled if IS_IN_TAB => {
                "Choose Share, then Save the experiment, and run `mixwell run model-experiment.json`. Or try it on part of the data."
            }
            Self::TooTangled => "Try it on part of the data.",
            _ => "",
        };
        advice.into()
    }
}

/// ": at the last try it was 1, in `dpois(−99)`".
fn last_try_in_words(law: &Law, numbers: &[f64]) -> String {
    let briefly = |&number: &f64| {
        if number.is_finite() && number.fract() != 0.0 {
            significant(number, 3)
        } else {
            shown(number)
        }
    };
    let texts = Vec::from_iter(numbers.iter().map(briefly));
    format!(": at the last try it was {}, in `{}({})`", texts[0], law.name(), texts[1..].join(", "))
}

fn at(turn: &Turn) -> String {
    turn.as_ref().map_or(String::new(), |turn| format!(" at {turn}"))
}

/// By its spelling, or else by its beginning: `normal` and `dnormal` suggest `dnorm`.
fn nearest_law(name: &str) -> String {
    let names = Law::all().flat_map(|law| law.names).copied();
    let spelt = suggestion(name, names.clone());
    let prefixed = format!("d{}", name.to_lowercase());
    let mut begun =
        names.filter(|law| law.len() > 2 && (prefixed.starts_with(law) || name.starts_with(law)));
    match begun.next() {
        Some(law) if spelt.is_empty() => format!("Did you mean `{law}`?"),
        _ => spelt,
    }
}

impl Misfit {
    fn cause(&self, law: &Law, place: usize) -> String {
        let parameter = &law.parameters[place];
        let must = |what: &str| format!("The {} of `{}` must {what}", parameter.name, law.name());
        let within = |what: &str| format!("In `{}`, {what}", law.usage());
        match self {
            Self::Shape(shape) => must(&format!(
                "be {}, but is {}",
                wanted_shape(parameter.domain),
                Value::describe(shape)
            )),
            Self::Value(value) => {
                must(&format!("be {}, but is {}", wanted_value(parameter.domain), shown(*value)))
            }
            Self::Continuous => must("be a whole number, but is continuous"),
            Self::AllZero => must("not all be 0"),
            Self::NotSymmetric => must("be symmetric"),
            Self::NotPositiveDefinite => must("be positive definite"),
            Self::NotRising => within(&format!("the {} must rise", parameter.name)),
            Self::NotAboveFirst => within(&format!(
                "the {} end must be above the {}",
                parameter.name, law.parameters[0].name
            )),
            Self::Sizes(a, b) => {
                within(&format!("{} does not go with {}", Value::describe(a), Value::describe(b)))
            }
            Self::FewDegrees(rows) => {
                within(&format!("the degrees must be at least {rows}, the number of rows"))
            }
        }
    }

    fn mend(&self, domain: Domain) -> &'static str {
        match *self {
            Self::Shape(_) if !domain.is_vector() && !domain.is_matrix() => {
                "Is a subscript missing?"
            }
            Self::Value(value)
                if domain == Domain::Probability && value > 1.0 && value.fract() == 0.0 =>
            {
                "It comes before the count."
            }
            _ => "",
        }
    }
}

fn wanted_shape(domain: Domain) -> &'static str {
    match domain {
        _ if domain.is_vector() => "a vector",
        _ if domain.is_matrix() => "a square matrix",
        _ => "one number",
    }
}

fn wanted_value(domain: Domain) -> &'static str {
    match domain {
        Domain::Vector | Domain::Cuts | Domain::Addends => "a number",
        Domain::Real | Domain::AboveFirst | Domain::Matrix | Domain::MatrixForFirst => {
            "a finite number"
        }
        Domain::Positive | Domain::Scales | Domain::DegreesForFirst => "positive and finite",
        Domain::NotNegative | Domain::Weights => "0 or more",
        Domain::Probability => "from 0 to 1",
        Domain::Count => "a whole number from 0",
    }
}

impl Impossibility {
    fn cause(&self) -> String {
        match *self {
            Self::NotWhole => "takes only whole numbers".into(),
            Self::Below(low) => format!("is never below {} here", shown(low)),
            Self::Above(high) => format!("is never above {} here", shown(high)),
            Self::CountsMissTrials(sum) => {
                format!(
                    "must add up to its trials, with none at a weight of 0, and these add up to {}",
                    shown(sum)
                )
            }
            Self::SharesMissOne => "must add up to 1".into(),
            Self::OnEdge(end) => {
                format!("has no finite density at {}, the edge of its range", shown(end))
            }
            Self::NoDensity => "has no finite density there".into(),
        }
    }
}

impl Limit {
    fn cause(&self) -> String {
        let (subject, most, unit) = match self {
            Self::LoopNodes => ("This loop makes", MOST_NODES, "nodes"),
            Self::ModelNodes => ("The model has", MOST_NODES, "nodes"),
            Self::ModelElements => ("The model's arrays have", MOST_ELEMENTS, "elements"),
            Self::Selection => ("This takes", MOST_ELEMENTS, "elements"),
            Self::Range => ("This range has", MOST_ELEMENTS, "values"),
            Self::Result => ("This makes", MOST_ELEMENTS, "values"),
        };
        format!("{subject} {}", beyond(most, unit))
    }
}
