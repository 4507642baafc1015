//! The (θ, Ymis) plane: a parameter across, and the size of the missing data up.

use super::{Axis, Handle, element_at, leading};
use crate::language::{
    algebra::{Expr, Term},
    graph::{Element, Model},
    rewrites::stretch::{Action, Stretch},
    structures::{Product, Version, missing::Kind},
};

pub struct MissingPlane {
    pub axes: [Axis; 2],
    pub parameter: Element,
}

impl MissingPlane {
    /// For a version with all its missing data: of its weights, or else of its first others.
    pub fn of(version: &Version) -> Option<Self> {
        let model = &version.model;
        if let Some(plane) =
            version.products.iter().find_map(|product| Self::of_weights(version, product))
        {
            return Some(plane);
        }
        let added = version.missing.first();
        let (name, column, added_to) = match added {
            Some(data) => (&data.name, data.parts[0].column, Some(data.relation)),
            None => version
                .normals
                .first()
                .map(|normals| (&normals.name, normals.columns[0][0], None))?,
        };
        let values = model.terms.expr(column);
        let rows = model.terms.rows(column);
        let size = match added.map_or(Kind::Normals, |data| data.kind) {
            Kind::Normals => 0.5 * mean(values.squared(), rows).log(),
            Kind::Weights | Kind::PolyaGamma => mean(values, rows).log(),
        };
        // A slope says more of their size than an intercept does.
        let parameter = *leading(model).iter().take(2).next_back()?;
        let up = size_axis(model, name, size, column, 1.0, added_to)?;
        Some(Self { axes: [Axis::new(model, parameter, false).ok()?, up], parameter })
    }

    /// Their size is [log mean q(y − μ)² + ν log mean q] / (1 + ν), as in the student-t lab, which puts
    /// the ridge along the best α.
    fn of_weights(version: &Version, product: &Product) -> Option<Self> {
        let model = &version.model;
        let weighed = product.weighed?;
        let mut stretch = Stretch::new(model);
        stretch.multiply(product.columns[0].factor, 1.0);
        let (&place, action) = stretch.actions.first_key_value()?;
        let parameter = element_at(model, place);
        let across = Axis::new(model, parameter, matches!(action, Action::Times(_))).ok()?;

        let [weight, residual] =
            [weighed.weight, weighed.residual].map(|term| model.terms.expr(term));
        let nu = model.terms.numbers(weighed.degrees).map_or(1.0, |degrees| degrees[0]);
        let fit = mean(weight * residual.squared(), weighed.rows).log();
        let size = (fit + nu * mean(weight, weighed.rows).log()) / (1.0 + nu);
        let added_to = version.missing.iter().find(|data| data.parts[0].column == weighed.weight);
        let added_to = added_to.map(|data| data.relation);
        let up = size_axis(
            model,
            &product.names[0],
            size,
            product.columns[0].unknown,
            product.power,
            added_to,
        )?;
        Some(Self { axes: [across, up], parameter })
    }
}

fn mean(column: Expr, rows: usize) -> Expr {
    column.of(column.terms.total(column.term, rows)) / rows as f64
}

fn size_axis(
    model: &Model,
    name: &str,
    size: Expr,
    column: Term,
    power: f64,
    added_to: Option<usize>,
) -> Option<Axis> {
    let label = format!("size of {name}");
    let handle = Handle::Size { places: model.terms.places(column)?.to_vec(), power, added_to };
    Some(Axis { id: label.clone(), label, handle, value: size.term })
}
