//! The one way in to the compiler. Only the modules that [`install`] it carry its code.

use super::{Typed, knobs};
use crate::{
    engine::{Refusal, Sampler, Settings, Setup},
    language::{
        self, Compiled, Request,
        description::Description,
        fault::{Fault, in_quotes},
        source::Source,
    },
};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// A model as it was last compiled for the Gibbs steps, and for the general ones.
#[derive(Default)]
pub struct Cache(Mutex<Vec<Cached>>);

struct Cached {
    request: Request,
    compiled: Arc<Compiled>,
}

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
    let absent = || String::from("The part of Mixwell that runs models could not be fetched.");
    (installed().ok_or_else(absent)?.build)(typed, cache, setup)
}

pub(super) fn describe(source: &Source) -> Result<(Description, Cache), Fault> {
    let compiled = Compiled::new(source, &Request::default())?;
    let description = compiled.description.clone();
    let cached = Cached { request: Request::default(), compiled: compiled.into() };
    Ok((description, Cache(Mutex::new(vec![cached]))))
}

pub(super) fn request(description: &Description, Setup { settings, steps, .. }: &Setup) -> Request {
    let moved = description.constants.iter().filter_map(|constant| {
        Some((constant.name.clone(), settings.given(&knobs::of_constant(constant))?))
    });
    let generals = description
        .samplers
        .iter()
        .filter(|sampler| sampler.kernel.is_some() && steps.contains(&&*sampler.id));
    Request {
        constants: moved.collect(),
        general_steps: generals.map(|sampler| sampler.id.clone()).collect(),
        ..Request::default()
    }
}

/// With the samplers' knobs under their usual ids, and no constant under one of those.
pub(super) fn usual_settings(description: &Description, given: &Settings) -> Settings {
    let mut settings = given.clone();
    for usual in knobs::of_samplers() {
        match given.given(&knobs::of_sampler(&usual, description)) {
            Some(value) => settings.set(&usual, value),
            None => settings.unset(&usual),
        }
    }
    settings
}

fn compile(Typed { source, description }: &Typed, Cache(cache): &Cache, setup: &Setup) -> Built {
    let request = request(description, setup);
    let mut cache = cache.lock().unwrap_or_else(PoisonError::into_inner);
    cache.retain(|cached| cached.request.constants == request.constants);
    let compiled = match cache.iter().find(|cached| cached.request == request) {
        Some(cached) => cached.compiled.clone(),
        None => {
            let compiled = Arc::new(Compiled::new(source, &request).map_err(|fault| {
                in_quotes(&format!(
                    "With the constants as they are set: {}",
                    fault.located(source.text(fault.part))
                ))
            })?);
            cache.push(Cached { request, compiled: compiled.clone() });
            compiled
        }
    };
    if compiled.description.samplers != description.samplers
        || compiled.description.planes != description.planes
    {
        return Err(String::from("At this value the model has other nodes or other steps. Put the value in the data instead.").into());
    }
    let settings = &usual_settings(description, setup.settings);
    language::sampler(compiled, &Setup { settings, ..*setup }).map_err(|refusal| {
        match knobs::of_samplers().find(|usual| refusal.knob.as_deref() == Some(&*usual.id)) {
            Some(usual) => {
                Refusal::of_knob(&knobs::of_sampler(&usual, description), refusal.message)
            }
            None => refusal,
        }
    })
}
