//! The models in `data/models/`.

use crate::language::source::Source;

pub struct Example {
    pub id: &'static str,
    pub name: &'static str,
    /// For its data.
    pub credit: &'static str,
    model: &'static str,
    data: &'static str,
}

macro_rules! examples {
    ($($id:literal, $name:literal, $credit:literal;)*) => {
        [$(Example {
            id: $id,
            name: $name,
            credit: $credit,
            model: include_str!(concat!("../../../data/models/", $id, ".bug")),
            data: include_str!(concat!("../../../data/models/", $id, ".json")),
        }),*]
    };
}

/// The first opens when a link names none.
pub static EXAMPLES: [Example; 17] = examples! {
    "eight_schools", "eight schools", "Rubin (1981)";
    "darwin", "Darwin’s maize", "Darwin (1876); Fisher (1935)";
    "rats", "rats", "Gelfand, Hills, Racine-Poon & Smith (1990)";
    "seeds", "seeds", "Crowder (1978)";
    "pump", "pumps", "Gaver & O’Muircheartaigh (1987)";
    "coal", "coal mines", "Jarrett (1979)";
    "eyes", "eyes", "Bowmaker, Jacobs, Spiegelhalter & Mollon (1985)";
    "motorettes", "motorettes", "Nelson & Hahn (1972)";
    "nile", "the Nile", "Cobb (1978)";
    "jaws", "jaws", "Elston & Grizzle (1962)";
    "cauchy", "a Cauchy sample", "Simulated";
    "stackloss", "stack loss, with t errors", "Brownlee (1960)";
    "vaso_probit", "vasoconstriction, probit", "Finney (1947)";
    "vaso_logit", "vasoconstriction, logit", "Finney (1947)";
    "bacteria", "bacteria, a probit mixed model", "Leach, of the Menzies School of Health Research; Venables & Ripley (2002)";
    "cancer", "stomach cancer", "Tsutakawa, Shoop & Marienfeld (1985)";
    "occupancy", "site occupancy", "Simulated";
};

impl Example {
    pub fn source(&self) -> Source {
        Source { model: self.model.into(), data: self.data.into(), ..Source::default() }
    }
}

/// The example whose model and data these are, unchanged.
pub fn of(source: &Source) -> Option<&'static Example> {
    EXAMPLES.iter().find(|example| example.model == source.model && example.data == source.data)
}
