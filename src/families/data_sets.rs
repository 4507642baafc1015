//! The data sets in `data/`, with their credits.

use crate::{data::Table, engine::DataSet};

/// A data set made of the named columns of a file, or of all its columns.
macro_rules! bundled {
    ($id:literal, $name:literal, $file:literal $(, $column:literal)*; $credit:expr) => {
        DataSet::new($id, $name, $credit, |_| {
            Table::bundled(include_str!(concat!("../../data/", $file)), &[$($column),*])
        })
    };
}

pub fn newcomb() -> DataSet {
    bundled!("newcomb", "Newcomb’s light (n = 66)", "newcomb.csv";
    "Passage times of light, measured by Newcomb in 1882; from Stigler (1977).")
}

pub fn darwin() -> DataSet {
    bundled!("darwin", "Darwin’s maize (n = 15)", "darwin.csv";
    "Height differences of crossed and self-fertilised plants; Darwin (1876), Fisher (1935).")
}

pub fn chem() -> DataSet {
    bundled!("chem", "Copper in flour (n = 24)", "chem.csv";
    "Copper in wholemeal flour, in ppm; Analytical Methods Committee (1989).")
}

pub fn stackloss() -> DataSet {
    bundled!("stackloss", "Stack loss (n = 21, p = 4)", "stackloss.csv";
    "Twenty-one days of a plant that oxidises ammonia; Brownlee (1960).")
}

pub fn murray() -> DataSet {
    bundled!("murray", "Murray’s twelve pairs", "murray.csv";
    "Constructed by Murray (1977) to give a likelihood with two maxima.")
}

pub fn gss_abortion() -> DataSet {
    bundled!("gss-abortion", "Attitudes to abortion (n = 3,181)",
    "gss-abortion.csv", "count", "a_married", "b_low_income", "c_unmarried", "year";
    "Three questions of the General Social Surveys, 1972–74; Haberman (1979).")
}

pub fn cancer_mortality() -> DataSet {
    bundled!("cancer-mortality", "Cancer deaths in 20 cities",
    "cancer-mortality.csv";
    "Stomach cancer among men in Missouri; Tsutakawa, Shoop & Marienfeld (1985).")
}

const STAND_IN: &str = "Simulated. It stands in for Meng & van Dyk’s sample, which is unpublished.";
pub fn t1() -> DataSet {
    bundled!("t1", "Simulated t₁ (n = 100)", "t-simulated.csv", "t1"; STAND_IN)
}

pub fn t2() -> DataSet {
    bundled!("t2", "Simulated t₂ (n = 100)", "t-simulated.csv", "t2"; STAND_IN)
}

pub fn t4() -> DataSet {
    bundled!("t4", "Simulated t₄ (n = 100)", "t-simulated.csv", "t4"; STAND_IN)
}

pub fn t9() -> DataSet {
    bundled!("t9", "Simulated t₉ (n = 100)", "t-simulated.csv", "t9"; STAND_IN)
}

pub fn eight_schools() -> DataSet {
    bundled!("eight-schools", "Eight schools", "eight-schools.csv", "effect", "std_error";
    "Effects of coaching on test scores, with their standard errors; Rubin (1981).")
}

pub fn polio() -> DataSet {
    bundled!("polio", "Polio in the US (T = 168)", "polio.csv", "cases";
    "Monthly cases, 1970–83, from the US Centers for Disease Control; Zeger (1988).")
}

pub fn vaso() -> DataSet {
    DataSet::new(
        "vaso",
        "Vasoconstriction (n = 39)",
        "Constriction in the skin, on log volume and log rate of a breath; Finney (1947).",
        |_| {
            let column = |name| Table::bundled_column(include_str!("../../data/vaso.csv"), name);
            let logged = |name| column(name).into_iter().map(f64::ln).collect();
            Table::new([
                ("constricted", column("constricted")),
                ("log volume", logged("volume")),
                ("log rate", logged("rate")),
            ])
        },
    )
}

pub fn motorettes() -> DataSet {
    DataSet::new(
        "motorettes",
        "Motorettes (n = 40)",
        "log₁₀ hours until insulation failed, on 1000/(°C + 273.2); Nelson & Hahn (1972).",
        |_| {
            let column = |name| {
                Table::bundled_column(include_str!("../../data/motorettes.csv"), name).into_iter()
            };
            let lower = || column("hours").map(f64::log10);
            let upper = lower()
                .zip(column("failed"))
                .map(|(time, failed)| if failed == 1.0 { time } else { f64::NAN });
            let cold = column("temp_c").map(|celsius| 1000.0 / (celsius + 273.2));
            Table::new([
                ("lower", lower().collect()),
                ("upper", upper.collect()),
                ("1000/T", cold.collect()),
            ])
        },
    )
}

pub fn breast_cosmesis() -> DataSet {
    DataSet::new(
        "breast-cosmesis",
        "Breast cosmesis (n = 95)",
        "Log months until breast retraction, on added chemotherapy; Beadle et al. (1984), \
         from Klein & Moeschberger (1997).",
        |_| {
            let column = |name| {
                Table::bundled_column(include_str!("../../data/breast-cosmesis.csv"), name)
                    .into_iter()
            };
            let logged = |name| column(name).map(f64::ln).collect();
            let chemotherapy = column("treatment").map(|treatment| treatment - 1.0).collect();
            Table::new([
                ("lower", logged("lower")),
                ("upper", logged("upper")),
                ("chemotherapy", chemotherapy),
            ])
        },
    )
}
