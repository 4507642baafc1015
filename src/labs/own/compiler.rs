//! The one way in to the compiler. Only the modules that [`install`] it carry its code.

use super::{Typed, knobs};
use crate::{
    engine::{Refusal, Sampler, Setup, erase},
    language::{
        Compiled, ModelScan, Request,
        description::{Description, GENERAL},
        fault::{Fault, in_quotes},
        source::Source,
    },
};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// A model as it was last compiled for the Gibbs steps, and for the general ones.
#[derive(Default)]
pub struct Cache(Mutex<Vec<(Request, Arc<Compiled>)>>);

type Built = Result<Box<dyn Sampler>, Refusal>;

pub struct Compiler {
    pub(super) describe: fn(&Source) -> Result<(Description, Cache), Fault>,
    build: fn(&Typed, &Cache, &Setup) -> Built,
}

static INSTALLED: OnceLock<Compiler> = OnceLock::new();

pub fn install() {
    INSTALLED.get_or_init(|| Compiler { describe, build: compile });
}

pub(super) fn installed() -> Option<&'static Compiler> {
    #[cfg(not(target_arch = "wasm32"))]
    install();
    INSTALLED.get()
}

pub(super) fn build(typed: &Typed, cache: &Cache, setup: &Setup) -> Built {
    let compiler = installed().ok_or_else(|| {
        String::from("The part of Mixwell that runs models could not be fetched.")
    })?;
    (compiler.build)(typed, cache, setup)
}

fn describe(source: &Source) -> Result<(Description, Cache), Fault> {
    let compiled = Compiled::new(source, &Request::default())?;
    Ok((
        compiled.description.clone(),
        Cache(Mutex::new(vec![(Request::default(), compiled.into())])),
    ))
}

fn compile(Typed { source, description }: &Typed, cache: &Cache, setup: &Setup) -> Built {
    let moved = description.constants.iter().filter_map(|own| {
        Some((own.name.clone(), setup.settings.given(&knobs::of_constant(own))?))
    });
    let wants =
        |is_standardised| GENERAL.iter().any(|own| own.2 == is_standardised && setup.takes(own.0));
    let request = Request {
        constants: moved.collect(),
        smooth: [false, true].map(wants),
        ..Request::default()
    };

    let mut cache = cache.0.lock().unwrap_or_else(PoisonError::into_inner);
    cache.retain(|own| own.0.constants == request.constants);
    let compiled = match cache.iter().find(|own| own.0 == request) {
        Some((_, compiled)) => compiled.clone(),
        None => {
            let compiled = Arc::new(Compiled::new(source, &request).map_err(|fault| {
                in_quotes(&format!(
                    "With the constants as they are set: {}",
                    fault.located(source.text(fault.part))
                ))
            })?);
            cache.push((request, compiled.clone()));
            compiled
        }
    };
    let outline = |own: &Description| {
        (Vec::from_iter(own.steps.iter().map(|step| step.id.clone())), own.planes.clone())
    };
    if outline(&compiled.description) != outline(description) {
        return Err(String::from("At this value the model has other nodes or other steps. Put the value in the data instead.").into());
    }
    ModelScan::new(compiled, setup).map(erase)
}
