//! R's `dump`, and the `list(…)` of R and WinBUGS. Nothing is evaluated but what writes numbers.

mod calls;

use super::{Array, Values};
use crate::language::{
    fault::{Fault, Span},
    limits::{MOST_ELEMENTS, beyond},
    source::Order,
    syntax::tokens::{Token, Tokens},
};
use calls::{Call, bound};

#[derive(Default)]
struct Item {
    numbers: Vec<f64>,
    shape: Option<Vec<usize>>,
    /// Those of a list.
    fields: Vec<Field>,
    /// Whether they are the columns of a data frame.
    is_frame: bool,
    is_text: bool,
    /// The order that a `structure` of several rows and columns was filled in.
    guess: Option<Order>,
}

/// An element of a list, or an argument of a call.
struct Field {
    /// Empty if it has none.
    name: String,
    span: Span,
    item: Item,
}

struct Reader<'a> {
    tokens: Tokens<'a>,
    order: Option<Order>,
    /// Whether this is a bare `list(…)`, as WinBUGS has it.
    is_list: bool,
    /// How many more numbers `rep`, `a:b` and the like may make.
    numbers_left: usize,
}

pub fn read(
    text: &str,
    order: Option<Order>,
    is_used: &dyn Fn(&str) -> bool,
) -> Result<Values, Fault> {
    let tokens = Tokens::new(text)?;
    let is_list = tokens.next == Token::Name("list") && tokens.is_followed_by("(");
    let mut reader = Reader { tokens, order, is_list, numbers_left: MOST_ELEMENTS };
    let mut top = Item::default();
    while reader.tokens.next != Token::End {
        top.fields.push(reader.field("<-")?);
        reader.tokens.take(";")?;
    }
    let mut values = Values::default();
    values.gather(top, is_used)?;
    Ok(values)
}

impl Values {
    /// A list's arrays are a set, and so are those of each list within it. A data frame's columns count as
    /// arrays of the list that it is in, unless the model uses it whole, as a matrix.
    fn gather(&mut self, list: Item, is_used: &dyn Fn(&str) -> bool) -> Result<(), Fault> {
        let mut set = Vec::new();
        let mut fields = Vec::new();
        for field in list.fields {
            if !field.item.is_frame {
                fields.push(field);
            } else if is_used(&field.name) {
                let call = Call { function: "data.frame", span: field.span.clone() };
                fields.push(Field {
                    item: bound(&call, field.item.fields, Order::ByColumn)?,
                    ..field
                });
            } else {
                fields.extend(field.item.fields);
            }
        }
        for Field { name, span, item } in fields {
            // JAGS's own settings, such as `.RNG.name`.
            if name.starts_with('.') {
                continue;
            }
            if !item.fields.is_empty() {
                self.gather(item, is_used)?;
                continue;
            }
            if name.is_empty() && item.numbers.is_empty() && !item.is_text {
                continue;
            }
            if name.is_empty() {
                return Err(Fault::at(&span, "These values need a name, as in `y = c(1, 2)`."));
            }
            if item.is_text && !is_used(&name) {
                continue;
            }
            if item.is_text {
                return Err(Fault::at(&span, "This holds text. Code categories as 1, 2, 3, …"));
            }
            if let Some(order) = item.guess {
                let (_, names) = self.filled.get_or_insert((order, Vec::new()));
                names.push(name.clone());
            }
            let shape = item.shape.unwrap_or(vec![item.numbers.len()]);
            set.push(Array { name, shape, numbers: item.numbers });
        }
        if !set.is_empty() {
            self.sets.push(set);
        }
        Ok(())
    }
}

impl Reader<'_> {
    /// A value, with the name that `=` or `arrow` gives it.
    fn field(&mut self, arrow: &'static str) -> Result<Field, Fault> {
        let span = self.tokens.span.clone();
        let mut name = String::new();
        if let Token::Name(text) | Token::Quoted(text) = self.tokens.next
            && (self.tokens.is_followed_by("=") || self.tokens.is_followed_by(arrow))
        {
            name = text.into();
            self.tokens.advance()?;
            self.tokens.advance()?;
        }
        Ok(Field { name, span, item: self.item()? })
    }

    fn item(&mut self) -> Result<Item, Fault> {
        let start = self.tokens.span.start;
        let numbers = match self.tokens.next {
            Token::Quoted(_) => return self.tokens.advance().map(|_| Item::text()),
            Token::Name("NA_character_") => return self.tokens.advance().map(|_| Item::text()),
            Token::Name("NULL") => self.tokens.advance().map(|_| Vec::new())?,
            Token::Name(function) if self.tokens.is_followed_by("(") => return self.call(function),
            _ => {
                let first = self.number()?;
                if !self.tokens.take(":")? {
                    return Ok(Item::of(vec![first]));
                }
                let gap = self.number()? - first;
                let length = self.reserve(gap.abs().floor() + 1.0, start)?;
                (0..length).map(|step| first + gap.signum() * step as f64).collect()
            }
        };
        Ok(Item::of(numbers))
    }

    fn number(&mut self) -> Result<f64, Fault> {
        let sign =
            if self.tokens.take("-")? { -1.0 } else { self.tokens.take("+").map(|_| 1.0)? };
        let number = match self.tokens.next {
            Token::Number(number) => number,
            Token::Name("NA" | "NaN" | "NA_real_" | "NA_integer_") => f64::NAN,
            Token::Name("Inf") => f64::INFINITY,
            Token::Name("TRUE" | "T") => 1.0,
            Token::Name("FALSE" | "F") => 0.0,
            Token::Name(_) if self.tokens.is_within_brackets() => {
                let mut fault = self.tokens.unexpected("a number");
                fault.message += " Mixwell does not run R, so write the numbers out.";
                return Err(fault);
            }
            _ => return Err(self.tokens.unexpected("a number")),
        };
        self.tokens.advance()?;
        if self.tokens.next == Token::Name("L") && self.tokens.span.start == self.tokens.last_end {
            self.tokens.advance()?;
        }
        Ok(sign * number)
    }

    /// Allows for numbers that the text does not spell out.
    fn reserve(&mut self, count: f64, start: usize) -> Result<usize, Fault> {
        let left = self.numbers_left.checked_sub(count as usize).filter(|_| count >= 0.0);
        let message = || format!("This makes {}.", beyond(MOST_ELEMENTS, "values"));
        self.numbers_left =
            left.ok_or_else(|| Fault::at(&(start..self.tokens.last_end), message()))?;
        Ok(count as usize)
    }

    fn call(&mut self, function: &str) -> Result<Item, Fault> {
        let span = self.tokens.span.clone();
        let mut fields = Vec::new();
        self.tokens.advance()?;
        self.tokens.expect("(")?;
        let mut joined = Item::default();
        while !self.tokens.take(")")? {
            let field = self.field("=")?;
            if function == "c" {
                joined.numbers.extend(field.item.numbers);
                joined.is_text |= field.item.is_text;
            } else {
                fields.push(field);
            }
            if self.tokens.next != Token::Sign(")") && !self.tokens.take(",")? {
                return Err(self.tokens.unexpected("`,` or `)`"));
            }
        }
        if function == "c" {
            return Ok(joined);
        }
        self.evaluate(&Call { function, span }, fields)
    }
}

impl Item {
    fn of(numbers: Vec<f64>) -> Self {
        Self { numbers, ..Self::default() }
    }

    fn text() -> Self {
        Self { is_text: true, ..Self::default() }
    }
}
