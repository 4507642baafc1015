//! The experiment that draws are checked against.

use crate::{
    engine::Lab,
    experiment::{
        Posterior,
        link::{self, Page},
        model_link::{self, Named},
    },
    labs::{
        LABS,
        own::{self, Made},
    },
    language::source::Source,
    run::exact::Exact,
    web::{
        Shared,
        components::controls::{Field, Select},
        follow::follow,
        route::{Route, diagnose_link},
        session::Session,
        worker::{Job, Priority, file_jobs::Compile},
    },
};
use leptos::prelude::*;
use std::sync::Arc;

/// The controls that choose it, and its exact posterior.
pub fn use_target(session: Session) -> (AnyView, Memo<Shared<Exact>>) {
    let link = Memo::new(move |_| match &*session.route.read() {
        Route::Diagnose(link) => link.clone(),
        _ => String::new(),
    });
    let (exact, words) = (RwSignal::new(Shared::new(Exact::default())), RwSignal::new(None));
    let task = follow(
        move || (link.get(), session.large_tables.get()),
        move |(link, _)| async move {
            // The last target's verdicts must not stand under this one's name.
            exact.set(Shared::new(Exact::default()));
            words.set(None);
            if !link.is_empty() {
                let found = target(session, &link).await;
                words.set(Some(found.map(|(posterior, found)| {
                    exact.set(Shared::new(found));
                    posterior.as_judge()
                })));
            }
        },
    );
    let aim = move |link: &str| session.go(&diagnose_link(link));
    let labs = LABS.iter().map(|lab| (lab.id.to_string(), lab.name.to_string()));
    let options = [(String::new(), "Nothing".into())].into_iter().chain(labs);
    let options = options.chain([(own::ID.into(), "Your model".into())]);
    let lab = Signal::derive(move || link::path(&link.read()).into());
    let on_pick = move |index: usize| match index.checked_sub(1) {
        Some(place) if place < LABS.len() => {
            aim(&Page::opening(&LABS[place]).experiment.posterior.link())
        }
        Some(_) if session.lab.read_untracked().id == own::ID => {
            aim(&session.experiment.read_untracked().posterior.link())
        }
        Some(_) => aim(&format!("#/{}", own::ID)),
        None => aim(""),
    };
    let on_commit = move |text: String| {
        aim(&text);
        Ok(())
    };
    let said = move || {
        words.get().map(|words| match words {
            Ok(used) => view! { <p class="against" role="status">"Checked against "{used}". If your draws are of other data or settings, paste the link of that experiment."</p> }.into_any(),
            Err(problem) => view! { <p class="problem" role="alert">{problem}</p> }.into_any(),
        })
    };
    let controls = view! {
        <Select label="Check against" options=Signal::stored(options.collect()) value=lab on_pick />
        <div class="wide" aria-busy=move || task.is_pending.get().to_string()><Field label="or a link" value=Signal::derive(move || link.get()) on_commit /></div>
        {said}
    };
    (controls.into_any(), Memo::new(move |_| exact.get()))
}

async fn target(session: Session, link: &str) -> Result<(Posterior, Exact), String> {
    if let Some(name) = link::large_data(link).filter(|name| session.large_table(name).is_none()) {
        return Err(format!(
            "The link names its data, “{name}”, but is too small to hold them. Drop the saved experiment here."
        ));
    }
    let (page, problems) = match model_link::read(link) {
        Some(named) => Page::read_link_on(&typed_lab(session, named).await?, link, &|_| None),
        None => session.parse(link),
    };
    if !problems.is_empty() {
        return Err(format!("The link is damaged: {}.", problems.join("; ")));
    }
    let posterior = page.experiment.posterior;
    let exact = posterior
        .thorough_target()
        .run(Priority::Urgent)
        .await
        .map_err(|refusal| refusal.message)?;
    if exact.quantities().is_empty() {
        let why = posterior.why_unchecked();
        return Err(format!(
            "{} {why}, so draws are scored but not checked.",
            posterior.description()
        ));
    }
    Ok((posterior, exact))
}

/// A link that does not hold its model can mean only the one that is open.
async fn typed_lab(session: Session, named: Named) -> Result<Arc<Lab>, String> {
    let open = session.lab.get_untracked();
    let open_mark = Source::from_fields(&open.origin.texts).map(|source| own::link::mark(&source));
    match named {
        Named::Whole(source) => {
            let compiled = Compile(source.clone()).run(Priority::Urgent).await.map_err(|refusal| refusal.message)?;
            let description = compiled.map_err(|fault| source.explain(&fault))?;
            Ok(Made::from_description(source, description).lab)
        }
        Named::Unknown(problem) => Err(format!("The link is damaged: {problem}.")),
        _ if open_mark.is_some() && named.mark().is_none_or(|mark| Some(mark) == open_mark) => Ok(open),
        _ => Err("The link does not hold its model. Open that under Your model, and then choose it here.".into()),
    }
}
