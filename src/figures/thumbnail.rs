//! A small picture of a lab, for the page that lists them all.

use crate::{
    engine::{Refusal, contours::Contours},
    experiment::{Posterior, SamplerChoice},
    plot::{
        axis::Axis,
        figure::{Figure, Ink, Series, Shape},
    },
    random,
};
use serde::{Deserialize, Serialize};

const MOVES: usize = 24;

#[derive(Serialize, Deserialize)]
pub struct Thumbnail(pub Posterior);

impl Thumbnail {
    /// The lab's own picture if it has one; else its first and last samplers crossing its plane.
    pub fn draw(&self) -> Result<Figure, Refusal> {
        let lab = &self.0.lab;
        let contours = Contours::estimate(self.0.reference()?.as_ref(), 0, lab.pilot_draws / 4);
        let [x, y] = contours.spans.map(|span| Axis::new("", span));
        let mut figure = Figure::new(x, y, "");
        contours.levels.iter().for_each(|rings| figure.add_contour(rings));
        for id in [&lab.line_up[lab.line_up.len() - 1], &lab.line_up[0]] {
            let choice = SamplerChoice::new(id);
            let (sampler, series): (_, Series) =
                (self.0.build(&choice)?, choice.recipe(lab).series);
            let mut chain = sampler.start([0.0; 2], random::stream(1, id, 0));
            chain.iterate();
            if let Some((_, picture)) = chain.pictures(series).pop() {
                return Ok(picture);
            }
            let mut path = vec![chain.locate(0)];
            for number in 0..MOVES {
                chain.take_step(number % sampler.step_count());
                path.push(chain.locate(0));
            }
            figure.marks.push(Shape::Line(path).inked(Ink::Series(series)));
        }
        Ok(figure)
    }
}
