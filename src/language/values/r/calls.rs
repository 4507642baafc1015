//! The few functions of R that only write numbers. Their arguments are matched as R matches them.

use super::{Field, Item, Reader};
use crate::language::{
    fault::{Fault, Span},
    limits::MOST_ELEMENTS,
    source::Order,
    values::from_rows,
};

pub struct Call<'a> {
    pub function: &'a str,
    pub span: Span,
}

impl Call<'_> {
    fn fault(&self, message: impl Into<String>) -> Fault {
        Fault::at(&self.span, message)
    }

    /// Each formal's argument: by its name or the beginning of that, and then by place.
    fn matched<const COUNT: usize>(
        &self,
        formals: [&str; COUNT],
        fields: Vec<Field>,
    ) -> Result<[Option<Item>; COUNT], Fault> {
        let function = self.function;
        let mut arguments = [const { None }; COUNT];
        let (unnamed, named): (Vec<_>, Vec<_>) =
            fields.into_iter().partition(|field| field.name.is_empty());
        for Field { name, span, item } in named {
            let is_whole_name = formals.contains(&&*name);
            let fits = |formal: &str| {
                if is_whole_name { formal == name } else { formal.starts_with(&name) }
            };
            let mut begun = (0..COUNT).filter(|&place| fits(formals[place]));
            let Some(place) =
                begun.next().filter(|&place| begun.next().is_none() && arguments[place].is_none())
            else {
                let (name, formals) = (name.escape_debug(), formals.join(", "));
                return Err(Fault::at(
                    &span,
                    format!(
                        "`{name}` is not one of the arguments of `{function}({formals})`, or is given twice."
                    ),
                ));
            };
            arguments[place] = Some(item);
        }
        for Field { item, .. } in unnamed {
            let free = arguments.iter_mut().find(|argument| argument.is_none());
            *free.ok_or_else(|| {
                self.fault(format!("This `{function}` has too many arguments."))
            })? = Some(item);
        }
        Ok(arguments)
    }

    /// Of an argument that is one number, if it is given.
    fn number(&self, argument: Option<Item>) -> Result<Option<f64>, Fault> {
        match argument.as_ref().map(|item| &item.numbers[..]) {
            None => Ok(None),
            Some(&[number]) if number.is_finite() => Ok(Some(number)),
            _ => Err(self.fault(format!(
                "This `{}` needs one number where it has none or several.",
                self.function
            ))),
        }
    }

    fn count(&self, argument: Option<Item>) -> Result<Option<usize>, Fault> {
        let not_a_count =
            || self.fault(format!("This `{}` needs a whole number from 0.", self.function));
        self.number(argument)?.map(|number| as_count(number).ok_or_else(not_a_count)).transpose()
    }

    fn shaped(&self, item: Item, lengths: &[f64], order: Order) -> Result<Item, Fault> {
        let shape: Option<Vec<usize>> = lengths.iter().map(|&length| as_count(length)).collect();
        let count = item.numbers.len();
        let fits = !lengths.is_empty() && lengths.iter().product::<f64>() == count as f64;
        let Some(shape) = shape.filter(|_| fits || item.is_text) else {
            let lengths = Vec::from_iter(lengths.iter().take(9).map(f64::to_string)).join(" × ");
            return Err(self.fault(format!(
                "An array of {lengths} cannot be filled with this many values: {count}."
            )));
        };
        let numbers = if order == Order::ByRow && fits {
            from_rows(&shape, &item.numbers)
        } else {
            item.numbers
        };
        Ok(Item { numbers, shape: Some(shape), is_text: item.is_text, ..Item::default() })
    }
}

impl Reader<'_> {
    pub(super) fn evaluate(&mut self, call: &Call, mut fields: Vec<Field>) -> Result<Item, Fault> {
        match call.function {
            "list" => Ok(Item { fields, ..Item::default() }),
            "data.frame" | "tibble" => {
                fields.retain(|field| {
                    !["stringsAsFactors", "check.names", "row.names"].contains(&&*field.name)
                });
                Ok(Item { fields, is_frame: true, ..Item::default() })
            }
            "as.integer" | "as.numeric" | "as.double" => {
                let [x] = call.matched(["x"], fields)?;
                let Item { mut numbers, is_text, .. } = x.unwrap_or_default();
                if call.function == "as.integer" {
                    numbers.iter_mut().for_each(|number| *number = number.trunc());
                }
                Ok(Item { numbers, is_text, ..Item::default() })
            }
            "numeric" | "integer" | "double" | "logical" => {
                let [length] = call.matched(["length"], fields)?;
                let length = call.count(length)?.unwrap_or(0);
                Ok(Item::of(vec![0.0; self.reserve(length as f64, call.span.start)?]))
            }
            "character" | "factor" => Ok(Item::text()),
            "structure" => self.structure(call, fields),
            "array" => {
                let [data, lengths, _] = call.matched(["data", "dim", "dimnames"], fields)?;
                let data = data.unwrap_or(Item::of(vec![f64::NAN]));
                let lengths = lengths.map_or(vec![data.numbers.len() as f64], |item| item.numbers);
                self.filled(call, data, &lengths, Order::ByColumn)
            }
            "matrix" => self.matrix(call, fields),
            "cbind" => bound(call, fields, Order::ByColumn),
            "rbind" => bound(call, fields, Order::ByRow),
            "rep" => self.repeated(call, fields),
            "seq" => self.sequence(call, fields),
            function => Err(call.fault(format!(
                "Mixwell does not run R, so it cannot use this `{function}`. Write the numbers out."
            ))),
        }
    }

    /// One number fills a whole array.
    fn filled(
        &mut self,
        call: &Call,
        mut data: Item,
        lengths: &[f64],
        order: Order,
    ) -> Result<Item, Fault> {
        if let [only] = data.numbers[..] {
            data.numbers = vec![only; self.reserve(lengths.iter().product(), call.span.start)?];
        }
        call.shaped(data, lengths, order)
    }

    fn matrix(&mut self, call: &Call, fields: Vec<Field>) -> Result<Item, Fault> {
        let [data, rows, columns, by_row, _] =
            call.matched(["data", "nrow", "ncol", "byrow", "dimnames"], fields)?;
        let data = data.unwrap_or(Item::of(vec![f64::NAN]));
        let [rows, columns] = [call.count(rows)?, call.count(columns)?];
        let rest = |known: Option<usize>| data.numbers.len().div_ceil(known.unwrap_or(1).max(1));
        let rows = rows.unwrap_or(rest(columns));
        let lengths = [rows, columns.unwrap_or(rest(Some(rows)))].map(|length| length as f64);
        let is_by_row = call.number(by_row)?.is_some_and(|truth| truth != 0.0);
        self.filled(call, data, &lengths, if is_by_row { Order::ByRow } else { Order::ByColumn })
    }

    fn structure(&self, call: &Call, mut fields: Vec<Field>) -> Result<Item, Fault> {
        let has = |name: &str| fields.iter().any(|field| field.name == name);
        // R itself no longer writes `.Data =`, and has never written it in a list.
        let usual = if self.is_list && has(".Data") { Order::ByRow } else { Order::ByColumn };
        let order = self.order.unwrap_or(usual);
        let is_frame = has("row.names");
        let mut take = |names: [&str; 2]| {
            let place = fields.iter().position(|field| names.contains(&&*field.name))?;
            Some(fields.remove(place).item)
        };
        let data = take([".Data", ""]).unwrap_or_default();
        let Some(lengths) =
            take([".Dim", "dim"]).or_else(|| take([""; 2])).map(|item| item.numbers)
        else {
            return Ok(Item { is_frame, ..data });
        };
        let is_in_doubt = lengths.iter().filter(|&&length| length > 1.0).count() > 1;
        Ok(Item { guess: is_in_doubt.then_some(order), ..call.shaped(data, &lengths, order)? })
    }

    fn repeated(&mut self, call: &Call, fields: Vec<Field>) -> Result<Item, Fault> {
        let [x, times, length, each] =
            call.matched(["x", "times", "length.out", "each"], fields)?;
        let Item { numbers, is_text, .. } = x.unwrap_or_default();
        if is_text {
            return Ok(Item::text());
        }
        let each = call.count(each)?.unwrap_or(1);
        let (counts, times) = match times {
            Some(times)
                if times.numbers.len() > 1 && times.numbers.len() == numbers.len() && each == 1 =>
            {
                let counts =
                    times.numbers.iter().map(|&count| call.count(Some(Item::of(vec![count]))));
                (counts.filter_map(Result::transpose).collect::<Result<_, _>>()?, 1)
            }
            times => (vec![each; numbers.len()], call.count(times)?.unwrap_or(1)),
        };
        let once: f64 = counts.iter().map(|&count| count as f64).sum();
        let length = call.count(length)?.map_or(once * times as f64, |length| length as f64);
        let length = self.reserve(length, call.span.start)?;
        let once = numbers
            .iter()
            .zip(counts)
            .flat_map(|(&number, count)| std::iter::repeat_n(number, count));
        Ok(Item::of(Vec::from_iter(once.take(length)).into_iter().cycle().take(length).collect()))
    }

    fn sequence(&mut self, call: &Call, fields: Vec<Field>) -> Result<Item, Fault> {
        let [from, to, by, length] = call.matched(["from", "to", "by", "length.out"], fields)?;
        let given = (call.number(from)?, call.number(to)?, call.number(by)?, call.count(length)?);
        let [from, by, length] = match given {
            (Some(from), Some(to), by, None) => {
                let by = by.unwrap_or((to - from).signum());
                [from, by, ((to - from) / by + 1e-10).floor() + 1.0]
            }
            (Some(from), Some(to), None, Some(length)) => {
                [from, (to - from) / (length as f64 - 1.0).max(1.0), length as f64]
            }
            (Some(from), None, Some(by), Some(length)) => [from, by, length as f64],
            _ => [f64::NAN; 3],
        };
        if length < 1.0 || !length.is_finite() {
            return Err(call.fault(
                "Write `seq(from, to, by)`, with a step that leads from one to the other.",
            ));
        }
        let steps = 0..self.reserve(length, call.span.start)?;
        Ok(Item::of(steps.map(|step| from + step as f64 * by).collect()))
    }
}

/// Vectors as the columns, or the rows, of a matrix.
pub fn bound(call: &Call, fields: Vec<Field>, order: Order) -> Result<Item, Fault> {
    let length = fields.iter().map(|field| field.item.numbers.len()).max().unwrap_or(0);
    let mut joined = Item::default();
    for Field { item, .. } in &fields {
        joined.is_text |= item.is_text;
        match item.numbers[..] {
            _ if item.is_text => {}
            [only] if length.saturating_mul(fields.len()) <= MOST_ELEMENTS => {
                joined.numbers.extend(vec![only; length])
            }
            _ if item.numbers.len() == length && item.shape.is_none() => {
                joined.numbers.extend(&item.numbers)
            }
            _ => {
                return Err(call
                    .fault(format!("Here `{}` takes only vectors of one length.", call.function)));
            }
        }
    }
    let lengths =
        if order == Order::ByColumn { [length, fields.len()] } else { [fields.len(), length] };
    call.shaped(joined, &lengths.map(|length| length as f64), order)
}

fn as_count(number: f64) -> Option<usize> {
    (number >= 0.0 && number.fract() == 0.0).then_some(number as usize)
}
