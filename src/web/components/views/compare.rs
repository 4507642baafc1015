//! The Compare view: the open model beside others of the same observations.

use crate::{
    engine::analysis::Findings,
    experiment::{Experiment, Schedule, shelf::Label},
    inference::{comparison::Contender, digest::Packed},
    labs::own::examples::{self, EXAMPLES},
    language::source::items,
    web::{
        Shared,
        components::{controls::Switch, sheet::still, waiting::after_sampling},
        draft::Draft,
        of_race::OfRace,
        session::Session,
        shelf,
        worker::{Job, Priority, jobs::Compare},
    },
};
use futures::future::join_all;
use leptos::{prelude::*, task::spawn_local};

/// Models whose runs are remembered, so that ticking one more does not run them all again.
const MOST_REMEMBERED: usize = 12;

type Remembered = StoredValue<Vec<(Contender, Packed)>>;

pub fn compare() -> AnyView {
    let (session, draft) = (expect_context::<Session>(), expect_context::<Draft>());
    spawn_local(draft.shelf.refresh());
    let ticked = Memo::new(move |_| items(&session.view.read().inquiry.rivals));
    let offered = Memo::new(move |_| rivals(draft, &ticked.read()));
    let switch = move |Label { id, name, .. }: Label| {
        let id = StoredValue::new(id);
        let is_on = Signal::derive(move || ticked.read().contains(&id.read_value()));
        let on_toggle = move |is_on: bool| {
            let mut ids = ticked.get_untracked();
            ids.retain(|other| *other != *id.read_value());
            ids.extend(is_on.then(|| id.get_value()));
            session.edit(|page| page.view.inquiry.rivals = ids.join(","));
        };
        view! { <Switch label=name is_on on_toggle /> }.into_any()
    };

    let (found, remembered) = (OfRace::new(), Remembered::new(Vec::new()));
    let chosen = Memo::new(move |_| {
        Vec::from_iter(offered.get().into_iter().filter(|rival| ticked.read().contains(&rival.id)))
    });
    let task = found.follow(
        move || (session.experiment.get(), draft.name(), chosen.get()),
        move |(experiment, name, rivals)| async move {
            if rivals.is_empty() {
                return None;
            }
            Some(Shared::new(findings(experiment, name, rivals, remembered).await))
        },
    );
    let hint = move || match (offered.read().is_empty(), chosen.read().is_empty()) {
        (true, _) => {
            "There is no other model yet. Under My models, duplicate this one, open the copy and change it."
        }
        (_, true) => {
            "Tick a model of the same observations. It is run for as long as this one, and judged by how well it predicts each observation from the others."
        }
        _ => "",
    };
    view! {
        <div class="row contenders" role="group" aria-label="Models to compare with">
            <b>{move || format!("“{}” against", draft.name())}</b>
            {move || Vec::from_iter(offered.get().into_iter().map(switch))}
        </div>
        <p class="hint">{hint}</p>
        {still(found.current.into(), task.is_pending.into())}
        {after_sampling(vec![task], "Running the models…")}
    }
    .into_any()
}

/// The other models on the shelf, and the examples that have the same data or that a link has `ticked`.
fn rivals(draft: Draft, ticked: &[String]) -> Vec<Label> {
    let open = draft.label().map(|label| label.id);
    let mut rivals = draft.shelf.labels.get();
    rivals.retain(|label| Some(&label.id) != open.as_ref());
    let source = draft.source.read();
    for example in &EXAMPLES {
        let is_open = examples::of(&source).is_some_and(|open| open.id == example.id);
        if !is_open && (example.data == source.data || ticked.iter().any(|id| id == example.id)) {
            let (id, name) = (example.id.into(), format!("Example: {}", example.name));
            rivals.push(Label { id, name, edited: 0.0, mark: String::new(), is_kept: true });
        }
    }
    rivals
}

async fn findings(
    experiment: Experiment,
    name: String,
    rivals: Vec<Label>,
    remembered: Remembered,
) -> Result<Findings, String> {
    let schedule = Schedule { start: Vec::new(), ..experiment.schedule.clone() };
    let mut contenders = vec![(name, Contender::Compiled(experiment))];
    for label in rivals {
        let source = match EXAMPLES.iter().find(|example| example.id == label.id) {
            Some(example) => example.source(),
            None => shelf::read(&label).await?,
        };
        contenders.push((label.name, Contender::Written(source, schedule.clone())));
    }
    let fit = async |(name, contender): (String, Contender)| {
        let known = remembered.read_value().iter().find(|(other, _)| *other == contender).cloned();
        if let Some((_, fitted)) = known {
            return Ok((name, fitted));
        }
        let fitted = contender.clone().run(Priority::Background).await;
        let fitted = fitted.map_err(|refusal| format!("“{name}”: {}", refusal.message))?;
        remembered.write_value().insert(0, (contender, fitted.clone()));
        remembered.write_value().truncate(MOST_REMEMBERED);
        Ok((name, fitted))
    };
    let models = join_all(contenders.into_iter().map(fit))
        .await
        .into_iter()
        .collect::<Result<_, String>>()?;
    Compare(models).run(Priority::Urgent).await.map_err(|refusal| refusal.message)
}
