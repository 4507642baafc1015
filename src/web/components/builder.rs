//! The sampler builder: add, remove and reorder a lab's steps.

use super::{
    controls::menu,
    knob::{Owner, knob_controls},
};
use crate::{
    engine::StepText,
    experiment::{CUSTOM, MOST_SAMPLERS, MOST_STEPS, SamplerChoice},
    plot::figure::Ink,
    web::{browser::theme::accent, session::Session},
};
use leptos::prelude::*;

#[component]
pub fn Builders() -> impl IntoView {
    let session = expect_context::<Session>();
    let count = Memo::new(move |_| {
        session.experiment.read().samplers.iter().filter(|sampler| sampler.id == CUSTOM.id).count()
    });
    let add = move |_| {
        session.edit(|page| {
            page.experiment.samplers.push(SamplerChoice::custom(&session.lab.read_untracked()))
        })
    };
    let is_full = move || session.experiment.read().samplers.len() == MOST_SAMPLERS;
    view! {
        {move || (0..count.get()).map(|ordinal| view! { <Builder ordinal /> }).collect_view()}
        <button disabled=is_full on:click=add>"+ Build a sampler"</button>
    }
}

#[component]
fn Builder(ordinal: usize) -> impl IntoView {
    let session = expect_context::<Session>();
    let (lab, owner) = (session.lab, Owner::Sampler(None, ordinal));
    let index = move || owner.index(&session.experiment.read());
    let sampler = move || Some(session.experiment.read().samplers[index()?].clone());
    let steps = Memo::new(move |_| {
        sampler()
            .map_or(Vec::new(), |sampler| sampler.steps(&lab.read()).into_iter().cloned().collect())
    });
    let knobs =
        Memo::new(move |_| sampler().map_or(Vec::new(), |sampler| sampler.knobs(&lab.read())));
    let rebuild = move |change: &dyn Fn(&mut Vec<String>)| {
        let Some(index) = untrack(index) else { return };
        session.edit(|page| page.experiment.samplers[index].rebuild(&lab.read_untracked(), change));
    };

    let row = move |(place, step): (usize, StepText)| {
        let last = steps.read_untracked().len() - 1;
        let button = move |sign,
                           action: &str,
                           is_possible: bool,
                           change: fn(&mut Vec<String>, usize)| {
            let label = format!("{action} step {}", place + 1);
            view! { <button class="link" aria-label=label disabled=!is_possible on:click=move |_| rebuild(&|ids| change(ids, place))>{sign}</button> }
        };
        let buttons = [
            button("↑", "Raise", place > 0, |ids, place| ids.swap(place, place - 1)),
            button("↓", "Lower", place < last, |ids, place| ids.swap(place, place + 1)),
            button("×", "Remove", last > 0, |ids, place| drop(ids.remove(place))),
        ];
        view! { <li title=step.note.to_string()><span>{format!("{}. {}", place + 1, step.label)}</span>{buttons}</li> }
    };
    let has_room = Memo::new(move |_| steps.read().len() < MOST_STEPS);
    let adder = move || {
        let all = lab.read().engine.steps.clone();
        let names = all.iter().map(|step| lab.read().step_title(step)).collect();
        has_room.get().then(|| {
            menu("Add a step…", names, move |chosen| {
                rebuild(&|ids| ids.push(all[chosen].id.to_string()))
            })
        })
    };
    let remove = move |_| {
        session.edit(|page| {
            untrack(index)
                .into_iter()
                .for_each(|index| drop(page.experiment.samplers.remove(index)))
        })
    };
    let style = move || {
        index()
            .map(|index| accent(Ink::Series(session.experiment.read().series()[index])))
            .unwrap_or_default()
    };
    let name = move || {
        index().map(|index| session.experiment.read().short_name(index)).unwrap_or_default()
    };
    view! {
        <div class="sampler builder" role="group" aria-label=name style=style>
            <div class="instance">
                <p class="name switch">{name}</p>
                <button class="link" disabled=move || session.experiment.read().samplers.len() == 1 on:click=remove>"remove"</button>
                <ol>{move || steps.get().into_iter().enumerate().map(row).collect_view()}</ol>
                {adder}
                {move || knob_controls(knobs.get(), owner)}
            </div>
        </div>
    }
}
