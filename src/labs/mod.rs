//! The labs, one folder each.

mod bayes_factor;
mod censored;
mod dirichlet_process;
mod hierarchical;
mod latent_class;
mod linkage;
mod logistic;
mod missing_normal;
mod mixture;
mod motif;
mod multivariate_t;
mod nile;
pub mod own;
mod poisson_ar1;
mod poisson_binomial;
mod probit;
pub mod recent;
mod robit;
mod shapes;
mod student_t;
mod three_level;
mod three_schemes;
mod three_state;
mod two_level;
mod two_parameter;
mod volatility;

use crate::engine::{Lab, Origin, choose};
use std::sync::{Arc, LazyLock};

/// The first opens when a link names none.
pub static LABS: LazyLock<Vec<Arc<Lab>>> = LazyLock::new(|| {
    let labs = [
        student_t::lab(),
        multivariate_t::lab(),
        two_level::lab(),
        two_parameter::lab(),
        three_level::lab(),
        three_state::lab(),
        mixture::lab(),
        hierarchical::lab(),
        probit::lab(),
        censored::lab(),
        poisson_ar1::lab(),
        volatility::lab(),
        linkage::lab(),
        missing_normal::lab(),
        latent_class::lab(),
        three_schemes::lab(),
        bayes_factor::lab(),
        dirichlet_process::lab(),
        motif::lab(),
        poisson_binomial::lab(),
        robit::lab(),
        nile::lab(),
        shapes::lab(),
        logistic::lab(),
    ];
    let origin = |lab: &Lab| Origin { maker: lab.id.clone(), texts: Vec::new() };
    labs.map(|lab| Arc::new(Lab { origin: origin(&lab), ..lab })).into()
});

pub fn find(id: &str) -> Result<Arc<Lab>, String> {
    choose("lab", id, LABS.iter(), |lab| &lab.id).cloned()
}

/// The lab that an origin stands for. The page has no compiler, so it is handed its typed labs.
pub fn make(origin: Origin) -> Result<Arc<Lab>, String> {
    match &*origin.maker {
        own::ID => recent::find_or_make(&origin, own::of_origin),
        #[cfg(test)]
        "tilted" => recent::find_or_make(&origin, crate::tests::made_lab::of_origin),
        built_in => find(built_in),
    }
}
