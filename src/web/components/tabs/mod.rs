//! The views under the cards, one tab each.

mod analysis;
mod cells;
pub mod cloud;
mod convergence;
mod draws;
mod fit;
mod pictures;
mod sweep;
mod working_prior;

use super::controls::Select;
use crate::{experiment::tab::Tab, web::session::Session};
use leptos::prelude::*;

#[component]
pub fn Tabs() -> impl IntoView {
    let session = expect_context::<Session>();
    let offered = Memo::new(move |_| Tab::offered_for(&session.experiment.read()));
    let current = Memo::new(move |_| session.view.read().tab);
    let lab = session.lab;
    let button = move |tab: Tab| {
        let is_current = move || (current.get() == tab).to_string();
        view! { <button aria-pressed=is_current on:click=move |_| session.edit(|page| page.view.tab = tab)>{tab.name(&lab.read()).to_owned()}</button> }
    };
    let quantities = Memo::new(move |_| session.experiment.read().quantities());
    let show = move |index: usize| {
        session
            .edit(|page| page.view.quantity = Some(quantities.read_untracked()[index].id.clone()))
    };
    view! {
        <div class="views">
            <div class="bar">
                <nav class="tabs" aria-label="Views">{move || offered.get().into_iter().map(button).collect_view()}</nav>
                <div class="row">{move || (current.get() == Tab::Draws).then(|| view! { <draws::Switches /> })}
                <Select
                    label="Show"
                    options=Signal::derive(move || quantities.get().into_iter().map(|own| (own.id, own.label)).collect())
                    value=Signal::derive(move || session.view.read().quantity_id(&session.experiment.read()))
                    on_pick=show
                /></div>
            </div>
            {move || match lab.with(|_| current.get()) {
                Tab::Draws => view! { <draws::Draws /> }.into_any(),
                Tab::Pictures => view! { <pictures::Pictures /> }.into_any(),
                Tab::Analysis(analysis) => view! { <analysis::AnalysisTab analysis /> }.into_any(),
                Tab::Fit => view! { <fit::Fit /> }.into_any(),
                Tab::Convergence => view! { <convergence::Convergence /> }.into_any(),
                Tab::Cloud => view! { <cloud::Distances /> }.into_any(),
                Tab::Sweep => view! { <sweep::SweepTab /> }.into_any(),
                Tab::WorkingPrior => view! { <working_prior::WorkingPrior /> }.into_any(),
            }}
        </div>
    }
}
