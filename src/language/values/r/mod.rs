//! R's `dump`, and the `list(…)` of R and WinBUGS. Nothing is evaluated but what writes numbers.

use super::{Array, Values, from_rows};
use crate::language::{
    fault::{Fault, Span},
    limits::{MOST_ELEMENTS, beyond},
    source::Order,
    syntax::tokens::{Token, Tokens},
};

#[derive(Default)]
struct Item {
    numbers: Vec<f64>,
    shape: Option<Vec<usize>>,
    /// Those of a list.
    fields: Vec<Field>,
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

pub fn read(text: &str, order: Option<Order>) -> Result<Values, Fault> {
    let tokens = Tokens::new(text)?;
    let is_list = tokens.next == Token::Name("list") && tokens.is_followed_by("(");
    let mut reader = Reader { tokens, order, is_list, numbers_left: MOST_ELEMENTS };
    let mut top = Item::default();
    while reader.tokens.next != Token::End {
        top.fields.push(reader.field("<-")?);
        reader.tokens.take(";")?;
    }
    let mut values = Values::default();
    values.gather(top)?;
    Ok(values)
}

impl Values {
    /// A list's arrays are a set, and so are those of each list within it.
    fn gather(&mut self, list: Item) -> Result<(), Fault> {
        let mut set = Vec::new();
        for Field { name, span, item } in list.fields {
            // JAGS's own settings, such as `.RNG.name`.
            if name.starts_with('.') {
                continue;
            }
            if !item.fields.is_empty() {
                self.gather(item)?;
                continue;
            }
            if name.is_empty() && item.numbers.is_empty() {
                continue;
            }
            if name.is_empty() {
                return Err(Fault::at(&span, "These values need a name, as in `y = c(1, 2)`."));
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
            Token::Quoted(_) => {
                return self.tokens.advance().map(|_| Item { is_text: true, ..Item::default() });
            }
            Token::Name("NULL") => self.tokens.advance().map(|_| Vec::new())?,
            Token::Name(function) if self.tokens.is_followed_by("(") => return self.call(function),
            _ => {
                let first = self.number()?;
                if !self.tokens.take(":")? {
                    return Ok(Item { numbers: vec![first], ..Item::default() });
                }
                let gap = self.number()? - first;
                let length = self.reserve(gap.abs().floor() + 1.0, start)?;
                (0..length).map(|step| first + gap.signum() * step as f64).collect()
            }
        };
        Ok(Item { numbers, ..Item::default() })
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
        let call = Item { fields, ..Item::default() };
        match function {
            "c" => Ok(joined),
            "list" => Ok(call),
            "as.integer" | "as.numeric" | "as.double" => Ok(call.first()),
            "structure" | "array" => self.structure(function, call, &span),
            "matrix" => self.matrix(call, &span),
            "rep" if call.fields.len() == 2 && ["", "times"].contains(&&*call.fields[1].name) => {
                let times = call.argument("times", 1).and_then(single);
                let times = times.ok_or_else(|| Fault::at(&span, "Write `rep(values, times)`."))?;
                let once = call.first();
                self.reserve(times as f64 * once.numbers.len().max(1) as f64, span.start)?;
                Ok(Item { numbers: once.numbers.repeat(times), ..once })
            }
            _ => Err(Fault::at(
                &span,
                format!(
                    "Mixwell does not run R, so it cannot use this `{function}`. Write the numbers out."
                ),
            )),
        }
    }

    fn matrix(&mut self, call: Item, span: &Span) -> Result<Item, Fault> {
        let [rows, columns, by_row] = [("nrow", 1), ("ncol", 2), ("byrow", 3)]
            .map(|(name, place)| single(call.argument(name, place)?));
        let mut item = call.first();
        let rest = |known: Option<usize>| item.numbers.len() / known.unwrap_or(1).max(1);
        let rows = rows.unwrap_or(rest(columns));
        let lengths = [rows, columns.unwrap_or(rest(Some(rows)))].map(|length| length as f64);
        if let [only] = item.numbers[..] {
            item.numbers = vec![only; self.reserve(lengths[0] * lengths[1], span.start)?];
        }
        shaped(item, &lengths, if by_row == Some(1) { Order::ByRow } else { Order::ByColumn }, span)
    }

    fn structure(&self, function: &str, call: Item, span: &Span) -> Result<Item, Fault> {
        let has = |name: &str| call.fields.iter().any(|field| field.name == name);
        // R itself no longer writes `.Data =`, and has never written it in a list.
        let usual = if self.is_list && has(".Data") { Order::ByRow } else { Order::ByColumn };
        let order = self.order.filter(|_| function == "structure").unwrap_or(usual);
        let lengths = call.argument(".Dim", usize::MAX).or(call.argument("dim", 1));
        let Some(lengths) = lengths.map(<[f64]>::to_vec) else { return Ok(call.first()) };
        let mut item = shaped(call.first(), &lengths, order, span)?;
        let is_in_doubt =
            function == "structure" && lengths.iter().filter(|&&length| length > 1.0).count() > 1;
        item.guess = is_in_doubt.then_some(order);
        Ok(item)
    }
}

impl Item {
    fn first(self) -> Self {
        let is_data = |field: &Field| ["", ".Data", "data", "x"].contains(&&*field.name);
        self.fields.into_iter().find(is_data).map(|field| field.item).unwrap_or_default()
    }

    /// The numbers of a call's argument, by its name or else its place.
    fn argument(&self, name: &str, place: usize) -> Option<&[f64]> {
        let unnamed = self.fields.get(place).filter(|field| field.name.is_empty());
        let named = self.fields.iter().find(|field| field.name == name);
        Some(&named.or(unnamed)?.item.numbers)
    }
}

fn single(numbers: &[f64]) -> Option<usize> {
    matches!(numbers, [count] if *count >= 0.0 && count.fract() == 0.0).then(|| numbers[0] as usize)
}

fn shaped(item: Item, lengths: &[f64], order: Order, span: &Span) -> Result<Item, Fault> {
    let shape: Option<Vec<usize>> = lengths.iter().map(|&length| single(&[length])).collect();
    let fits = !lengths.is_empty() && lengths.iter().product::<f64>() == item.numbers.len() as f64;
    let Some(shape) = shape.filter(|_| fits) else {
        let lengths = Vec::from_iter(lengths.iter().take(9).map(f64::to_string)).join(" × ");
        let count = item.numbers.len();
        return Err(Fault::at(
            span,
            format!("An array of {lengths} cannot be filled with this many values: {count}."),
        ));
    };
    let numbers =
        if order == Order::ByRow { from_rows(&shape, &item.numbers) } else { item.numbers };
    Ok(Item { numbers, shape: Some(shape), is_text: item.is_text, ..Item::default() })
}
