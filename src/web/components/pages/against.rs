//! The experiment that draws are checked against.

use crate::{
    experiment::{
        Posterior,
        link::{self, Page},
    },
    labs::{LABS, own},
    run::exact::Exact,
    web::{
        Shared,
        components::controls::{Field, Select},
        follow::follow,
        route::{Route, diagnose_link},
        session::Session,
        worker::{Job, Priority},
    },
};
use leptos::prelude::*;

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
                    posterior.description()
                })));
            }
        },
    );
    let aim = move |link: &str| session.go(&diagnose_link(link));
    let labs = LABS.iter().map(|lab| (lab.id.to_string(), lab.name.to_string()));
    let options = [(String::new(), "Nothing".into())].into_iter().chain(labs);
    let lab = Signal::derive(move || link::path(&link.read()).into());
    let on_pick = move |index: usize| match index.checked_sub(1) {
        Some(place) => aim(&Page::opening(&LABS[place]).experiment.posterior.link()),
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
    let unchecked = "has no exact posterior, so draws are scored but not checked.";
    if link::path(link) == own::ID {
        return Err(format!("A model of your own {unchecked}"));
    }
    if let Some(name) = link::large_data(link).filter(|name| session.large_table(name).is_none()) {
        return Err(format!(
            "The link names its data, “{name}”, but is too small to hold them. Drop the saved experiment here."
        ));
    }
    let (page, problems) = session.parse(link);
    if !problems.is_empty() {
        return Err(format!("The link is damaged: {}.", problems.join("; ")));
    }
    let posterior = page.experiment.posterior;
    let exact =
        posterior.target().run(Priority::Urgent).await.map_err(|refusal| refusal.message)?;
    match exact.quantities().is_empty() {
        true => Err(format!("{} {unchecked}", posterior.description())),
        false => Ok((posterior, exact)),
    }
}
