//! The views that take the stage in place of the race.

mod analysis;
mod cells;
pub mod cloud;
mod code;
mod compare;
mod convergence;
mod fit;
mod maths;
mod methods;
pub mod results;
mod sweep;
mod working_prior;

use crate::{experiment::tab::Tab, web::session::Session};
use leptos::prelude::*;

#[component]
pub fn OtherView() -> impl IntoView {
    let session = expect_context::<Session>();
    let shown = Memo::new(move |_| (session.lab.get(), session.view.read().tab));
    let view = move || match shown.get().1 {
        Tab::Analysis(analysis) => view! { <analysis::AnalysisTab analysis /> }.into_any(),
        Tab::Results => results::results(),
        Tab::Compare => compare::compare(),
        Tab::Methods => methods::methods(),
        Tab::Fit => view! { <fit::Fit /> }.into_any(),
        Tab::Convergence => view! { <convergence::Convergence /> }.into_any(),
        Tab::Sweep => view! { <sweep::SweepTab /> }.into_any(),
        Tab::WorkingPrior => view! { <working_prior::WorkingPrior /> }.into_any(),
        Tab::Maths => view! { <maths::Maths /> }.into_any(),
        Tab::Code => view! { <code::CodeView /> }.into_any(),
        Tab::Draws | Tab::Pictures | Tab::Cloud => ().into_any(),
    };
    view! { <div class="view" data-view=move || session.view.read().tab.id()>{view}</div> }
}
