//! The saved experiment: a link, and any data or model too large for one, as JSON.

use super::link::Page;
use crate::{
    data::{Column, Table},
    import::text,
    labs::{self, LABS, own},
    language::source::Source,
};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

pub const FORMAT: &str = "mixwell-experiment";
/// Version 2 adds `source`. A file without one is still written as version 1, which older releases read.
const VERSION: u64 = 2;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Saved {
    pub link: String,
    pub table: Option<Arc<Table>>,
    pub source: Option<Source>,
}

#[derive(Serialize, Deserialize)]
struct Stamp {
    format: String,
    version: u64,
}

#[derive(Serialize, Deserialize)]
struct Contents {
    format: String,
    version: u64,
    link: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    columns: Option<Vec<Values>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    source: Option<Source>,
}

#[derive(Serialize, Deserialize)]
struct Values {
    name: String,
    /// A missing value is `null`.
    values: Vec<Option<f64>>,
}

impl Saved {
    pub fn of(page: &Page) -> Self {
        let posterior = &page.experiment.posterior;
        let source = Source::from_fields(&posterior.lab.origin.texts);
        let table = (!posterior.fits_link() && source.is_none()).then(|| posterior.table());
        Self { link: page.link(), table, source }
    }

    /// The page, and what was wrong with its link.
    pub fn page(&self) -> (Page, Vec<String>) {
        match self.source.as_ref().map(|source| labs::make(own::origin(source))) {
            Some(Ok(lab)) => Page::read_link_on(&lab, &self.link, &|_| None),
            Some(Err(problem)) => (Page::opening(&LABS[0]), vec![problem]),
            None => Page::read_link(&self.link, &|_| self.table.clone()),
        }
    }

    pub fn write(&self) -> String {
        let values = |column: &Column| Values {
            name: column.name.clone(),
            values: column.values.iter().map(|&value| (!value.is_nan()).then_some(value)).collect(),
        };
        let columns = self.table.as_ref().map(|table| table.columns.iter().map(values).collect());
        let (link, source) = (self.link.clone(), self.source.clone());
        let version = if source.is_some() { VERSION } else { 1 };
        let file = Contents { format: FORMAT.into(), version, link, columns, source };
        serde_json::to_string(&file).expect("it is plain data") + "\n"
    }

    pub fn read(bytes: &[u8]) -> Result<Self, String> {
        let (text, _) = text::decode(bytes)?;
        let fault =
            |error| format!("this is not a saved Mixwell experiment, or is damaged: {error}");
        match serde_json::from_str(&text).map_err(fault)? {
            Stamp { format, .. } if format != FORMAT => {
                return Err(format!("its format is not “{FORMAT}”"));
            }
            Stamp { version: 1..=VERSION, .. } => {}
            Stamp { version, .. } => {
                return Err(format!(
                    "it is of version {version}, and this Mixwell reads up to version {VERSION}"
                ));
            }
        }
        let Contents { link, columns, source, .. } = serde_json::from_str(&text).map_err(fault)?;
        let column = |saved: Values| {
            (saved.name, saved.values.into_iter().map(|value| value.unwrap_or(f64::NAN)).collect())
        };
        Ok(Self {
            link,
            source,
            table: columns.map(|columns| Table::new(columns.into_iter().map(column)).into()),
        })
    }
}
