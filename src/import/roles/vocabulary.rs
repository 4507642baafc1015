//! What a column's name and values say of its role.

use super::stand_ins::{FAILURES, PRECISION, TIME, VARIANCE};
use crate::{
    data::{ColumnRole, Kind},
    import::{
        sheet::Field,
        words::{Words, simplified},
    },
};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Unfit,
    Unlikely,
    /// Only 0 and 1, where more was expected.
    Doubtful,
    Possible,
    Likely,
    Named,
}

struct Entry {
    role: ColumnRole,
    /// Whole names that mean the role.
    names: Words,
    /// Words in a name that speak for it, and that speak against it.
    like: Words,
    unlike: Words,
}

const fn entry(role: ColumnRole, [names, like, unlike]: [&'static str; 3]) -> Entry {
    Entry { role, names: Words(names), like: Words(like), unlike: Words(unlike) }
}

const ENTRIES: &[Entry] = &[
    entry(ColumnRole::MEASUREMENT, ["y, value", "", "year, date, id"]),
    entry(
        ColumnRole::RESPONSE,
        [
            "y, outcome",
            "outcome, result, target, label, success, event, survived, died, dead, death, recovered, cured, \
         responded, passed, admit, admitted, relapse, disease, default, churn",
            "sex, gender, age, male, female, treatment, treated, trt, arm, group, exposed",
        ],
    ),
    entry(
        ColumnRole::COUNT,
        [
            "counts, cases, freq, frequency",
            "y, n, counts, cases, number, num, events, deaths, claims, accidents, people",
            "year, yr, month, week, day, date, quarter, hour, t, time, period, age, population, pop, id",
        ],
    ),
    entry(
        ColumnRole::ESTIMATE,
        [
            "y, yi, ri, es, effect, est, te",
            "y, effect, mean, diff, difference, log or, log rr, log hr, smd, d, g, beta, coef, theta",
            "se, sd, error, err, sigma, var, variance, n, size, year, weight, ci, lower, upper, p",
        ],
    ),
    entry(
        ColumnRole::STANDARD_ERROR,
        [
            "se, sei, se te, std error, std err, sem, sigma",
            "se, sd, s, error, err, sigma, deviation, dev",
            "var, variance, vi, v, sigma2, se2, sd2, squared, sq, precision, weight, weights, w, wi, n, ni, \
         size, year, ci, lower, upper, p, 2",
        ],
    ),
    entry(
        VARIANCE,
        [
            "vi, v, vd, vg, vy, vz, var, sigma2, σ², sigma², se2, se², sd2, s2, s², sigmasq",
            "var, v, vi, sigma2, se2, squared, sq",
            "inv, inverse",
        ],
    ),
    entry(PRECISION, ["inv var, inverse variance, inv variance, prec", "inv, inverse", ""]),
    entry(
        ColumnRole::LOWER_BOUND,
        ["lower, left, low, lo, lb, l", "lower, left, low, min, from", ""],
    ),
    entry(
        ColumnRole::UPPER_BOUND,
        ["upper, right, high, hi, ub, u, r", "upper, right, high, max, to", ""],
    ),
    entry(
        TIME,
        [
            "t, times, follow up, aval, futime, stime, lifetime, duration, survival",
            "days, weeks, months, years, hours, cycles, survival, duration, life, lifetime, follow up, followup",
            "age, id, year, dose",
        ],
    ),
    entry(
        ColumnRole::SUCCESSES,
        [
            "heads, deaths, y, success",
            "hits, events, dead, killed, cases, ncases, incidence, positive, pos, yes, wins, r",
            "year, id",
        ],
    ),
    entry(
        ColumnRole::TRIALS,
        ["flips, at risk, n, total", "total, attempts, size, at bats", "year, id"],
    ),
    entry(
        FAILURES,
        [
            "tails, failure, misses",
            "tails, misses, losses, alive, survivors, negative, neg, controls, ncontrols",
            "",
        ],
    ),
];

/// Whether some role goes by this name.
pub fn is_known(name: &str) -> bool {
    ENTRIES.iter().any(|entry| entry.role.name == simplified(name) || entry.names.has(name))
}

pub fn fit(role: &ColumnRole, field: &Field) -> Fit {
    let name = &field.name;
    let entry = ENTRIES.iter().find(|entry| entry.role == *role);
    let says = |test: fn(&Entry, &str) -> bool| entry.is_some_and(|entry| test(entry, name));
    let is_binary = role.kind == Kind::Binary;
    let suits = match (role.kind, field.is_text()) {
        (Kind::Binary, true) => field.is_flag() || field.levels.len() == 2,
        (Kind::Binary, false) => field.present().all(|value| [-1.0, 0.0, 1.0].contains(&value)),
        (Kind::Count, false) => field.is_whole() && field.present().all(|value| value >= 0.0),
        (Kind::Positive, false) => field.present().all(|value| value > 0.0),
        (_, is_text) => !is_text,
    };
    // A named column with a wrong value keeps its role, so that the value is reported.
    let may_be = if is_binary { suits } else { !field.is_text() };
    match suits {
        _ if simplified(name) == role.name => Fit::Named,
        _ if may_be && says(|entry, name| entry.names.has(name)) => Fit::Named,
        false => Fit::Unfit,
        _ if says(|entry, name| entry.unlike.occur_in(name)) || is_clock(field) => Fit::Unlikely,
        _ if says(|entry, name| entry.like.occur_in(name)) => Fit::Likely,
        _ if format!(" {} ", simplified(name)).contains(&format!(" {} ", role.name)) => Fit::Likely,
        _ if !is_binary && field.is_flag() => Fit::Doubtful,
        _ => Fit::Possible,
    }
}

/// Whole numbers that rise in even steps, or years in order.
pub fn is_clock(field: &Field) -> bool {
    let values = &field.values;
    if values.len() < 5 || !field.is_whole() || !values.is_sorted() {
        return false;
    }
    let step = values[1] - values[0];
    (step > 0.0 && values.is_sorted_by(|a, b| a + step == *b))
        || values.iter().all(|value| (1800.0..2100.0).contains(value))
}

/// Names of the rows, one remark, or nothing at all.
pub fn is_label(field: &Field) -> bool {
    const LABELS: Words = Words(
        "id, index, row, obs, no, case, subject, name, notes, study, cell, trial, run, replicate, sample",
    );
    const IDS: Words = Words("patient, subject, participant, respondent, person");
    let count = field.present().count();
    let is_rising = || field.is_whole() && field.present().is_sorted_by(|a, b| a < b);
    (count == 0 && field.fault.is_none())
        || (field.levels.len() == 1 && !field.is_flag())
        || (field.levels.len() > 2 && 2 * field.levels.len() > count)
        || (LABELS.has(&field.name) && (is_rising() || (field.is_text() && !field.is_flag())))
        || ((IDS.has(&field.name) || Words("id").occur_in(&field.name))
            && field.is_whole()
            && 3 * field.distinct() > count
            && !field.is_flag())
}
