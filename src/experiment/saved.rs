//! The saved experiment: a link, and any data too large for one, as JSON.

use super::link::Page;
use crate::data::{Column, Table};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

const FORMAT: &str = "mixwell-experiment";
const VERSION: u64 = 1;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Saved {
    pub link: String,
    pub table: Option<Arc<Table>>,
}

#[derive(Serialize, Deserialize)]
struct Stamp {
    format: String,
    version: u64,
}

#[derive(Serialize, Deserialize)]
struct Version1 {
    format: String,
    version: u64,
    link: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    columns: Option<Vec<Values>>,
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
        Self { link: page.link(), table: (!posterior.fits_link()).then(|| posterior.table()) }
    }

    /// The page, and what was wrong with its link.
    pub fn page(&self) -> (Page, Vec<String>) {
        Page::read_link(&self.link, &|_| self.table.clone())
    }

    pub fn write(&self) -> String {
        let values = |column: &Column| Values {
            name: column.name.clone(),
            values: column.values.iter().map(|&value| (!value.is_nan()).then_some(value)).collect(),
        };
        let columns = self.table.as_ref().map(|table| table.columns.iter().map(values).collect());
        let file =
            Version1 { format: FORMAT.into(), version: VERSION, link: self.link.clone(), columns };
        serde_json::to_string(&file).expect("it is plain data") + "\n"
    }

    pub fn parse(text: &str) -> Result<Self, String> {
        let fault =
            |error| format!("this is not a saved Mixwell experiment, or is damaged: {error}");
        match serde_json::from_str(text).map_err(fault)? {
            Stamp { format, .. } if format != FORMAT => {
                return Err(format!("its format is not “{FORMAT}”"));
            }
            Stamp { version: VERSION, .. } => {}
            Stamp { version, .. } => {
                return Err(format!(
                    "it is of version {version}, and this Mixwell reads version {VERSION}"
                ));
            }
        }
        let Version1 { link, columns, .. } = serde_json::from_str(text).map_err(fault)?;
        let column = |own: Values| {
            (own.name, own.values.into_iter().map(|value| value.unwrap_or(f64::NAN)).collect())
        };
        Ok(Self {
            link,
            table: columns.map(|columns| Table::new(columns.into_iter().map(column)).into()),
        })
    }
}
