//! The functions of numbers that are formulas in the operations. They apply to each element of an array.

use super::{Function, Rule};
use crate::language::algebra::{Expr, Known, Op};

pub static FUNCTIONS: &[Function] = &[
    function("-", 1, |x| -x[0]),
    function("%/%", 2, |x| (x[0] / x[1]).floor()),
    function("%%", 2, |x| x[0] - (x[0] / x[1]).floor() * x[1]),
    function(">", 2, |x| x[1].is_below(x[0])),
    function(">=", 2, |x| x[1].with(Op::AtMost, x[0])),
    function("!=", 2, |x| 1.0 - x[0].with(Op::Equal, x[1])),
    function("!", 1, |x| x[0].with(Op::Equal, 0.0)),
    function("&&", 2, |x| truth(x[0]).min(truth(x[1]))),
    function("||", 2, |x| truth(x[0]).max(truth(x[1]))),
    function("step", 1, |x| x[0].of(0.0).with(Op::AtMost, x[0])),
    function("ifelse", 3, |x| x[0].if_else(x[1], x[2])),
    function("sqrt", 1, |x| x[0].pow(0.5)),
    function("logfact", 1, |x| x[0].log_factorial()),
    function("logit", 1, |p| p[0].log() - p[0].log_complement()),
    function("cloglog", 1, |p| (-p[0].log_complement()).log()),
    function("qnorm", 3, |x| {
        let p = x[0];
        let mean = x[1];
        let precision = x[2];
        mean + p.apply(Op::Probit) * precision.pow(-0.5)
    }),
];

const fn function(
    name: &'static str,
    arguments: usize,
    formula: for<'a> fn(&[Expr<'a>]) -> Expr<'a>,
) -> Function {
    Function { name, arguments: Some(arguments), rule: Rule::EachElement(formula) }
}

/// 1 for any number but 0.
fn truth(x: Expr<'_>) -> Expr<'_> {
    if x.terms.is(x.term, Known::TRUTH) { x } else { 1.0 - x.with(Op::Equal, 0.0) }
}
