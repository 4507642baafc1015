//! The IP algorithm's estimate beside the exact posterior and the normal approximation.

use super::model::{IMPUTE, Linkage, POSTERIOR};
use crate::{
    engine::{
        Model, Refusal,
        analysis::{Analysis, Content, Findings, Inputs, Panel, Prompt, Reads},
    },
    families::ip,
    math::beta,
    plot::{
        Point,
        axis::Span,
        figure::{Figure, Ink, Series, Shape},
        number::significant,
    },
    random::uniform,
};

const PROMPT: Prompt = Prompt {
    headline: "How soon do the imputations find the posterior?",
    invitation: "Each iteration imputes many data sets, and averages their posteriors.",
};

pub static ANALYSIS: Analysis = Analysis {
    knobs: &[ip::POOL, ip::RAISE],
    text: ip::schedule("20x40,400x20,1600x10"),
    presets: ip::PRESETS,
    ..Analysis::new("ip", "IP algorithm", PROMPT, Reads::Nothing, show)
};

fn show(inputs: &Inputs) -> Result<Findings, Refusal> {
    let model = &Linkage::new(&inputs.setup())?;
    let procedure = ip::Procedure {
        model,
        first: |_, rng| [uniform(rng), 0.0],
        impute: &IMPUTE,
        posterior: &POSTERIOR,
        component: &|state| model.shape(state[1]),
        read: &|state| *state,
    };
    let subject = ip::Subject {
        label: "θ",
        range: Span::new(0.001, 0.999),
        density: &beta::density,
        exact: model.posterior(),
    };
    let [mode, sd] = model.normal_approximation();
    let log_normal =
        |x: f64| -((x - mode) / sd).powi(2) / 2.0 - (sd * std::f64::consts::TAU.sqrt()).ln();
    ip::display(inputs, &procedure.run(inputs, 2)?, &subject, &|estimate, mut pooled| {
        let along = |curve: &dyn Fn(Point) -> f64| {
            Vec::from_iter(
                estimate.iter().map(|&at| [at[0], curve(at)]).filter(|at| at[1].is_finite()),
            )
        };
        if let Content::Plot { figure, .. } = &mut pooled.content {
            let normal = along(&|[x, _]| log_normal(x).exp());
            figure.make_room(&normal);
            figure.add_curve("normal", Series::ORANGE, normal, 30);
            add_legend(figure);
        }
        let exact = subject.exact.as_ref().map(|exact| {
            let median = exact.quantile(0.5);
            along(&|[x, _]| {
                exact.density(median).ln() + model.log_likelihood(x) - model.log_likelihood(median)
            })
        });
        let finding = format!(
            "The normal curve has mean {} and sd {}. Its tails part from the exact ones, the grey band.",
            significant(mode, 3),
            significant(sd, 2)
        );
        let logged = along(&|[_, density]| density.ln());
        let mut figure = Figure::around(["θ", "log density"], &logged, &finding);
        figure
            .marks
            .extend(exact.map(|exact| Shape::Line(exact).inked(Ink::Muted).size(6.0).opacity(0.3)));
        figure.add_curve("estimate", Series::BLUE, logged, 30);
        figure.add_curve("normal", Series::ORANGE, along(&|[x, _]| log_normal(x)), 30);
        vec![pooled, Panel::plot("On the log scale", figure).noted(finding)]
    })
}

fn add_legend(figure: &mut Figure) {
    figure.add_legend(0, "estimate", Series::BLUE);
    figure.add_legend(1, "normal", Series::ORANGE);
}
