//! One quantity's scores, for `run` and `diagnose` alike.

use super::text::write_table;
use crate::{
    diagnostics::summary::mcse_sd,
    export::summary::Format,
    math::marginal::Marginal,
    report::summary::{HEADER, Scores},
};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::{Map, Value, json};
use std::{io, io::Write};

pub struct Variable {
    pub scores: Scores,
    mcse_sd: Option<f64>,
    exact: Option<Marginal>,
}

pub fn format_parser() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(["csv", "latex"])
        .map(|name| if name == "csv" { Format::Csv } else { Format::Latex })
}

pub fn write_variables(out: &mut dyn Write, variables: &[Variable]) -> io::Result<()> {
    let all = || variables.iter().map(|variable| &variable.scores);
    let mut rows = vec![HEADER.map(String::from).to_vec()];
    rows.extend(all().map(Scores::row));
    write_table(out, &rows)?;
    let mut notes = all().filter_map(|scores| Some((&scores.name, scores.note()?)));
    notes.try_for_each(|(name, note)| writeln!(out, "  {name}: {note}"))
}

impl Variable {
    pub fn new(scores: Scores, exact: Option<&Marginal>) -> Self {
        Self { scores, mcse_sd: None, exact: exact.cloned() }
    }

    pub fn with_mcse_sd(self, chains: &[&[f64]]) -> Self {
        Self { mcse_sd: mcse_sd(chains).ok(), ..self }
    }

    pub fn json(&self) -> Value {
        let scores = &self.scores;
        let mut object = Map::from_iter([("name".into(), json!(scores.name))]);
        object.extend(scores.figures().map(|(key, figure)| (key.into(), json!(figure.ok()))));
        object.insert("mcse_sd".into(), json!(self.mcse_sd));
        object.extend(
            Some(scores.capped())
                .filter(|keys| !keys.is_empty())
                .map(|keys| ("capped".into(), json!(keys))),
        );
        object.extend(scores.note().map(|note| ("note".into(), json!(note))));
        object.extend(self.exact.iter().zip(scores.check).map(|(exact, check)| {
            let check = json!({
                "verdict": check.verdict.text(),
                "bias_of": if check.of_mean { "mean" } else { "median" },
                "bias": check.bias.ok().map(|bias| bias.value),
                "mcse_bias": check.bias.ok().map(|bias| bias.error),
                "blind_spot": check.blind_spot(),
                "against": exact.name(),
                "exact": {
                    "sd": exact.sd(),
                    "mean": exact.mean(),
                    "q2.5": exact.quantile(0.025),
                    "q50": exact.quantile(0.5),
                    "q97.5": exact.quantile(0.975),
                },
            });
            ("check".into(), check)
        }));
        Value::Object(object)
    }
}
