//! The same chains, laid out as different programs write them.

use super::{draws::open, *};
use crate::{
    import::draws::{Draws, Layout, Part},
    random::{normal, stream},
};

const LENGTH: usize = 30;

/// Variable, chain, iteration.
fn draw(variable: usize, chain: usize, iteration: usize) -> f64 {
    let index = (variable * 10 + chain) * 100 + iteration;
    (1e4 * normal(&mut stream(index as u64, "layouts", 0))).round() / 1e4
}

fn chains(variable: usize) -> Vec<Vec<f64>> {
    (0..3)
        .map(|chain| (0..LENGTH).map(|iteration| draw(variable, chain, iteration)).collect())
        .collect()
}

/// A row for each draw. In the template C is the chain, I the iteration, and A and B the variables.
fn table(header: &str, template: &str, is_interleaved: bool) -> String {
    let row = |index: usize| {
        let (chain, iteration) =
            if is_interleaved { (index % 3, index / 3) } else { (index / LENGTH, index % LENGTH) };
        let [a, b] = [0, 1].map(|variable| draw(variable, chain, iteration).to_string());
        template
            .replace('C', &chain.to_string())
            .replace('I', &(10 * iteration).to_string())
            .replace('A', &a)
            .replace('B', &b)
            + "\n"
    };
    format!("{header}\n{}", String::from_iter((0..3 * LENGTH).map(row)))
}

/// A row for each iteration, with a column for each variable and chain given.
fn wide(header: &str, columns: &[(usize, usize)]) -> String {
    let row = |i| {
        Vec::from_iter(
            columns.iter().map(|&(variable, chain)| draw(variable, chain, i).to_string()),
        )
        .join(",")
            + "\n"
    };
    format!("{header}\n{}", String::from_iter((0..LENGTH).map(row)))
}

fn guessed(text: &str) -> Draws {
    open(&[text], Layout::default()).unwrap()
}

fn offered(text: &str) -> Draws {
    let mut layout = Layout::default();
    let notes = guessed(text).notes.into_iter().filter(|note| note.is_warning);
    match notes.filter_map(|note| note.alternative).next().expect(text).setting {
        Setting::Part(part, name) => drop(layout.columns.insert(part, name)),
        Setting::SideBySide(are_chains) => layout.side_by_side = Some(are_chains),
        other => panic!("{other:?} is not of the layout"),
    }
    open(&[text], layout).unwrap()
}

#[track_caller]
fn assert_both_variables(draws: &Draws, warning: &str) {
    let found = Vec::from_iter(
        draws.variables.iter().map(|variable| (variable.name.as_str(), variable.chains.clone())),
    );
    assert_eq!(found, [("a", chains(0)), ("b", chains(1))]);
    let said = warnings(&draws.notes);
    assert!(said.contains(warning) && said.is_empty() == warning.is_empty(), "{said}");
}

#[test]
fn chains_are_found_under_any_usual_name_and_counters_left_out() {
    for is_interleaved in [false, true] {
        for (header, template, warning) in [
            ("Gen,run,a,b", "I,C,A,B", ""),
            ("state,a,b,Replicate_ID", "I,A,B,C", ""),
            ("walkerIndex,a,b", "C,A,B", ""),
            ("source,a,b", "chainC,A,B", ""),
            ("tick,chain,a,b", "I,C,A,B", ""),
            ("k,a,b", "C,A,B", "“k” divides the rows evenly"),
            ("iteration,a,b", "I,A,B", "“iteration” starts again"),
            ("chain,iter,parameter,estimate", "C,I,a,A\nC,I,b,B", ""),
            ("Iteration,Chain,.variable,.value", "I,C,a,A\nI,C,b,B", ""),
            ("step,chain,term,draw", "I,C,a,A\nI,C,b,B", ""),
            ("chain,what,z", "C,a,A\nC,b,B", "Read as long format"),
        ] {
            assert_both_variables(&guessed(&table(header, template, is_interleaved)), warning);
        }
    }
    assert_eq!(offered(&table("k,a,b", "C,A,B", true)).variables[1].chains[0].len(), 3 * LENGTH);
}

#[test]
fn long_format_keeps_cases_and_indices_apart() {
    let draws = guessed(&table("chain,name,i,value", "C,s,NA,A\nC,S,1,B\nC,S,2,A", false));
    let found = Vec::from_iter(
        draws.variables.into_iter().map(|variable| (variable.name, variable.chains)),
    );
    assert_eq!(
        found,
        [("s".into(), chains(0)), ("S[1]".into(), chains(1)), ("S[2]".into(), chains(0))]
    );
}

#[test]
fn columns_are_joined_as_chains_only_if_they_say_so_or_the_user_does() {
    let by_chain = [(0, 0), (1, 0), (0, 1), (1, 1), (0, 2), (1, 2)];
    for header in [
        "chain1.a,chain1.b,chain2.a,chain2.b,chain3.a,chain3.b",
        "a_run0,b_run0,a_run1,b_run1,a_run2,b_run2",
        "a (Chain 1),b (Chain 1),a (Chain 2),b (Chain 2),a (Chain 3),b (Chain 3)",
    ] {
        assert_both_variables(&guessed(&wide(header, &by_chain)), "");
    }
    for header in [
        "a.1,b.1,a.2,b.2,a.3,b.3",
        "a,b,a.1,b.1,a.2,b.2",
        "a,b,a,b,a,b",
        "X1.a,X1.b,X2.a,X2.b,X3.a,X3.b",
    ] {
        assert_eq!(guessed(&wide(header, &by_chain)).variables.len(), 6);
        assert_both_variables(&offered(&wide(header, &by_chain)), "");
    }
    for header in ["a[1],a[2],a[3]", "mu,theta.1,theta.2"] {
        let draws = guessed(&wide(header, &by_chain[..3]));
        assert_eq!((draws.variables.len(), warnings(&draws.notes)), (3, String::new()));
    }
}

#[test]
fn rows_that_are_marked_as_warm_up_are_dropped() {
    for (name, [during, after]) in [
        ("warmup", ["1", "0"]),
        ("tune", ["True", "False"]),
        ("phase", ["burn-in", "main"]),
        ("post_warmup", ["0", "1"]),
    ] {
        let warmup = String::from_iter((0..3).map(|chain| format!("\n{chain},0,{during},99,99")));
        let text =
            table(&format!("chain,draw,{name},a,b{warmup}"), &format!("C,I,{after},A,B"), false);
        assert_both_variables(&guessed(&text), "");
    }
}

#[test]
fn weights_are_applied_where_they_are_sure_and_offered_where_not() {
    let mean = |draws: Draws| {
        crate::report::summary::Scores::of("", draws.variables.last().unwrap(), 0, None)
            .summary
            .mean
            .unwrap()
    };
    let text = |name: &str, [light, heavy]: [f64; 2]| {
        format!("{name},x\n{}", format!("{light},1\n{heavy},5\n").repeat(10))
    };
    for (name, weights) in [
        ("weight", [0.025, 0.075]),
        ("weights", [2.0, 6.0]),
        (".log_weight", [-800.5, -800.5 + 3f64.ln()]),
    ] {
        let weighted = mean(guessed(&text(name, weights)));
        assert!((weighted - 4.0).abs() < 1e-12, "{name}: {weighted}");
        assert!((mean(offered(&text(name, weights))) - 3.0).abs() < 1e-12, "{name}");
    }
    assert!((mean(offered(&text("weight", [0.5, 1.5]))) - 4.0).abs() < 1e-12);
    assert_eq!(warnings(&guessed(&text("weight", [-0.5, 1.5])).notes), "");
    let said = Layout { columns: [(Part::Weight, Some("w".into()))].into(), ..Layout::default() };
    assert!(open(&[&text("w", [1.0, -1.0])], said).err().unwrap().contains("row 3, column “w”"));
}

#[test]
fn a_cut_off_line_is_not_a_draw() {
    let rows = String::from_iter(
        (0..50).map(|i| format!("{:.3},{:.3}\n", draw(0, 0, i), draw(1, 0, i) - 305.0)),
    );
    for stump in ["0.5", "0.5,", "0.5,-", "0.5,-30", "0.5,-305.1", "0.5,-30\n"] {
        let draws = guessed(&format!("a,b\n{rows}{stump}"));
        assert_eq!(draws.variables[0].chains[0].len(), 50, "{stump}");
        assert!(warnings(&draws.notes).contains("row 52, looks cut off"));
    }
    assert_eq!(guessed(&format!("a,b\n{}", rows.trim_end())).variables[0].chains[0].len(), 50);
}

#[test]
fn what_is_not_a_chain_is_refused_or_named() {
    let stacked = table("", "I A", false);
    for (text, cause) in [
        ("# method = optimize\nlp__,a\n-3,1\n-2,2\n", "optimiser’s path"),
        ("# method = pathfinder\nlp__,a\n-3,1\n-2,2\n", "an approximation"),
        ("lp__,log_p__,log_g__,a\n0,0,0,1\n0,-1,-2,2\n", "variational"),
        (&stacked, "Give its index file"),
    ] {
        assert!(open(&[text], Layout::default()).err().expect(text).contains(cause), "{text}");
    }
    let path =
        String::from_iter((1..20).map(|i| format!("{},{}\n", draw(0, 0, i), 1.0 / i as f64)));
    assert!(
        warnings(&guessed(&format!("a,loss\n{path}")).notes)
            .contains("“loss” only ever moves one way")
    );
}

#[test]
fn stans_comments_are_read_however_they_were_saved() {
    let length = |settings: &str| {
        guessed(&format!("{settings}\nlp__,a\n0,9\n0,9\n0,1\n0,2\n0,4\n")).variables[0].chains[0]
            .len()
    };
    assert_eq!(length("\"# save_warmup = 1\",\n# ,\n\"#  num_warmup = 2\","), 3);
    assert_eq!(length("# save_warmup = 1\n# num_warmup = 2\n# algorithm = fixed_param"), 5);
}

#[test]
fn windows_spellings_of_infinity_and_nan_spoil_only_their_own_variable() {
    let draws = guessed("a,b\n1,1.#INF\n2,-1.#INF00\n4,-1.#IND\n3,-nan(ind)\n");
    let b = &draws.variables[1].chains[0];
    assert!(b[..2] == [f64::INFINITY, f64::NEG_INFINITY] && b[2].is_nan() && b[3].is_nan());
}

#[test]
fn a_column_of_indices_splits_the_variables_that_depend_on_it() {
    let draws = guessed(&table("chain,draw,school,mu,theta", "C,I,x,A,A\nC,I,y,A,B", false));
    let found = Vec::from_iter(
        draws.variables.into_iter().map(|variable| (variable.name, variable.chains)),
    );
    assert_eq!(
        found,
        [("mu".into(), chains(0)), ("theta[x]".into(), chains(0)), ("theta[y]".into(), chains(1))]
    );
}

#[test]
fn rows_out_of_order_are_put_back_by_their_counter() {
    let text = table("chain,draw,a,b", "C,I,A,B", false);
    let mut lines = Vec::from_iter(text.lines());
    lines[1..].sort_by_key(|line| line.rsplit(',').next());
    assert_both_variables(&guessed(&(lines.join("\n") + "\n")), "");
}
