//! Roles that names or values settle, roles in doubt, and columns that stand in for the lab's own.

use super::*;

#[test]
fn a_year_is_no_count_and_no_measurement() {
    let counts = [4.0, 0.0, 7.0, 2.0, 9.0];
    for (clock, start) in [("year", 1991), ("Jahr", 2001), ("wave", 1)] {
        let rows = String::from_iter(
            (start..).zip(counts).map(|(time, count)| format!("{time},{count}\n")),
        );
        assert_eq!(settled("poisson-ar1", &format!("{clock},fires\n{rows}"))[0], counts);
        assert_eq!(settled("student-t", &format!("{clock},flow\n{rows}")), [counts]);
    }
    assert_eq!(settled("poisson-ar1", "rain,fires\n1.5,4\n0.5,0\n2,7\n")[0], [4.0, 0.0, 7.0]);
    assert_eq!(settled("poisson-ar1", "fires,drought\n4,1\n0,0\n7,1\n")[0], [4.0, 0.0, 7.0]);
    let [guessed, offered] =
        doubted("poisson-ar1", "fires,floods\n4,3\n0,9\n7,2\n", "“floods” would serve");
    assert_eq!([&guessed[0], &offered[0]], [&[4.0, 0.0, 7.0], &[3.0, 9.0, 2.0]]);
}

#[test]
fn a_second_binary_column_is_named_unless_the_names_settle_it() {
    let text = |names: &str| format!("{names}\n1,0.5,0\n0,1.5,0\n1,2.5,1\n");
    let (first, last) = ([1.0, 0.0, 1.0], [0.0, 0.0, 1.0]);
    assert_eq!(settled("probit", &text("urban,x,y"))[0], last);
    assert_eq!(settled("probit", &text("sex,x,voted"))[0], last);
    assert_eq!(settled("probit", &text("died,x,urban"))[0], first);
    let [guessed, offered] = doubted("probit", &text("urban,x,voted"), "“voted” would serve");
    assert_eq!([&guessed[0], &offered[0]], [&first, &last]);
    assert_eq!(doubted("probit", &text("urban,x,cured"), "“urban” would serve")[0][0], last);
}

#[test]
fn a_variance_gives_its_square_root() {
    let text = |names: &str| format!("{names}\n3,4\n1,0.25\n2,9\n");
    for names in ["yi,vi", "effect,Variance", "d,var_d", "logOR,sigma2", "mean,Sampling variance"] {
        assert_eq!(settled("hierarchical", &text(names))[1], [2.0, 0.5, 3.0], "{names}");
    }
    assert_eq!(settled("hierarchical", "yi,vi,sei\n3,4,2\n1,9,3\n")[1], [2.0, 3.0]);
    assert_eq!(settled("hierarchical", "a,b\n4,-3\n9,1\n"), [[-3.0, 1.0], [4.0, 9.0]]);
    assert_eq!(doubted("hierarchical", &text("a,b"), "“b” would serve")[1][0], [4.0, 0.25, 9.0]);
    let listed = Columns::Named(vec!["yi".into(), "vi".into()]);
    let preview = preview_as("hierarchical", text("yi,vi"), Dialect::default(), listed).unwrap();
    assert!(warnings(&preview.notes).contains("“vi” is taken as the standard error"));
}

#[test]
fn a_time_with_a_flag_becomes_bounds() {
    let open_ends = |columns: &[Vec<f64>]| {
        assert_eq!(columns[0], [5.0, 8.5, 3.0]);
        Vec::from_iter(columns[1].iter().zip(&columns[0]).map(|(upper, lower)| upper != lower))
    };
    let text = |names: &str, [a, b]: [&str; 2]| format!("{names}\n{a},5\n{b},8.5\n{a},3\n");
    for (names, flags) in [
        ("event,time", ["1", "0"]),
        ("died,weeks", ["yes", "no"]),
        ("censored,t", ["FALSE", "TRUE"]),
        ("state,hours", ["failed", "suspended"]),
        ("end,days", ["dead", "moved away"]),
    ] {
        assert_eq!(
            open_ends(&settled("censored", &text(names, flags))),
            [false, true, false],
            "{names}"
        );
    }
    for (names, flags) in [
        ("status,time", ["1", "0"]),
        ("status,time", ["2", "1"]),
        ("cens,y", ["1", "0"]),
        ("k,y", ["1", "0"]),
    ] {
        let [guessed, offered] = doubted("censored", &text(names, flags), "looks like a flag");
        assert_eq!(
            [open_ends(&guessed), open_ends(&offered)],
            [[false, true, false], [true, false, true]]
        );
    }
    let full = settled("censored", "age,sex,futime,death\n61,0,5,1\n50,1,8.5,0\n44,1,3,1\n");
    assert_eq!((open_ends(&full), &full[2]), (vec![false, true, false], &vec![61.0, 50.0, 44.0]));
    assert_eq!(settled("censored", "a,b,event\n1,1,0\n2,3,1\n4,4,1\n")[2], [0.0, 1.0, 1.0]);
}

#[test]
fn a_frequency_repeats_its_row() {
    let text = |name: &str| format!("x,{name},y\n1,2,0\n1,1,1\n2,0,0\n2,3,1\n");
    for name in ["Freq", "n", "count", "weight"] {
        let [guessed, offered] = doubted("probit", &text(name), "looks like a frequency");
        assert_eq!(guessed, [[0., 0., 1., 1., 1., 1.], [1., 1., 1., 2., 2., 2.]], "{name}");
        assert_eq!(offered.len(), 3);
    }
    assert_eq!(
        doubted("probit", &text("voters"), "“voters” is taken as a covariate")[1][0].len(),
        6
    );
    assert_eq!(
        doubted("student-t", "value,freq\n1.5,2\n4,3\n", "“freq”")[0],
        [[1.5, 1.5, 4., 4., 4.]]
    );
    assert_eq!(settled("probit", "y,age,weight\n0,31,70\n1,45,82\n0,52,64\n1,28,91\n").len(), 3);
    assert_eq!(settled("probit", "y,x,frequency\n0,1,49.5\n1,1,50.5\n0,2,50\n1,2,51\n").len(), 3);
    assert_refused("probit", "y,x,freq\n0,1,900000\n1,2,900000\n", "repeated as “freq” says");
}

#[test]
fn successes_are_told_from_trials_and_failures() {
    for text in ["a,b\n9,2\n7,7\n", "failures,successes\n7,2\n0,7\n", "n,hits\n9,2\n7,7\n"] {
        assert_eq!(settled("dirichlet-process", text), [[2.0, 7.0], [9.0, 7.0]], "{text}");
    }
}

#[test]
fn pairs_alone_leave_the_rest_to_be_guessed() {
    let named = |names: &str| {
        let columns = Columns::Named(names.split(',').map(String::from).collect());
        preview_as("probit", "a,x,b\n1,3,0\n0,4,1\n", Dialect::default(), columns)
            .and_then(|read| read.table)
    };
    let names =
        |list| Vec::from_iter(named(list).unwrap().columns.into_iter().map(|column| column.name));
    assert_eq!(names("response=b"), ["b", "a", "x"]);
    assert_eq!(names("x,response=b"), ["b", "x"]);
    assert!(
        named("answer=b").unwrap_err().contains("there is no role “answer”; there are: response")
    );
}

#[test]
fn texts_that_look_the_same_are_one_level() {
    let levels =
        ["caf\u{e9} au lait", "cafe\u{301} au lait", "Café\u{a0}au  lait", "tea", "tea", "tea"];
    let rows = String::from_iter(
        levels.iter().zip([0, 1].iter().cycle()).map(|(level, y)| format!("{y},{level}\n")),
    );
    assert_eq!(values("probit", format!("y,drink\n{rows}"))[1..], [[0., 0., 0., 1., 1., 1.]]);
}

#[test]
fn faults_between_columns_are_named_by_the_files_line() {
    assert_refused(
        "censored",
        "# note\n\nlower,upper\n1,2\nNA,NA\n7,4\n",
        "row 6, columns “lower” and “upper”",
    );
    assert_refused(
        "dirichlet-process",
        "# note\nheads,flips\n1,2\n3,2\n",
        "row 4, columns “heads” and “flips”",
    );
    assert_refused("student-t", "# note\ny\n1\n1e99\n", "row 4, column “y”");
}

#[test]
fn every_bundled_table_is_read_back_with_no_warning() {
    for lab in labs::LABS.iter().filter(|lab| !lab.roles.are_sequences) {
        for set in &lab.data_sets {
            let mut table = (set.load)(&Default::default());
            let values = table.columns.iter_mut().flat_map(|column| &mut column.values);
            values.filter(|value| value.is_infinite()).for_each(|open_end| *open_end = f64::NAN);
            let preview =
                preview_as(&lab.id, lab.roles.write(&table), Dialect::default(), Columns::Evident)
                    .unwrap();
            assert_eq!(warnings(&preview.notes), "", "{} {}", lab.id, set.id);
            assert_eq!(preview.table, Ok(table), "{} {}", lab.id, set.id);
        }
    }
}

#[test]
fn names_outrank_a_chance_likeness_to_bounds_and_a_flags_name_gives_its_sense() {
    let text = |flag: &str| format!("site,days,{flag}\n1,5,0\nNA,8,1\n2,3,0\n");
    let open = |flag| {
        Vec::from_iter(
            read("censored", text(flag)).unwrap().0.columns[..2]
                .iter()
                .map(|column| column.values.iter().filter(|x| x.is_nan()).count()),
        )
    };
    assert_eq!([open("event"), open("event_free"), open("CNSR")], [[0, 2], [0, 0], [0, 0]]);
    assert_eq!(settled("censored", "conc,left_censored\n2,1\n5,0\n")[1], [2.0, 5.0]);
    assert!(values("censored", "conc,left_censored\n2,1\n5,0\n")[0][0].is_nan());
    assert_refused("censored", "time,status,sex\n5,0,1\n6,1,0\n7,2,1\n", "“status” must say");
}

#[test]
fn other_measures_of_spread_are_converted_or_doubted() {
    assert_eq!(settled("hierarchical", "es,inv_var\n3,4\n1,0.25\n")[1], [0.5, 2.0]);
    assert_eq!(settled("hierarchical", "N,mean,sd,se\n16,3,4,1\n9,1,6,2\n")[1], [1.0, 2.0]);
    assert!(
        both_readings("hierarchical", "mean,sd,n\n3,4,16\n1,6,9\n")[0]
            .1
            .contains("square root of “n”")
    );
}

#[test]
fn grouped_responses_are_unfolded_and_a_survey_needs_no_count() {
    for text in
        ["dose,n,killed\n0.5,3,1\n1.5,2,2\n", "dose,dead,alive\n0.5,1,2\n1.5,2,0\n0.5,0,0\n"]
    {
        assert_eq!(
            settled("probit", text),
            [[1., 0., 0., 1., 1.], [0.5, 0.5, 0.5, 1.5, 1.5]],
            "{text}"
        );
    }
    let people = settled("latent-class", "patient,A,B\n17,1,0\n4,1,0\n9,0,1\n5,1,1\n");
    assert_eq!((people.len(), &people[0]), (3, &vec![1.0; 4]));
}
