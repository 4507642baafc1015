use super::*;

#[test]
fn a_binary_response_is_found_in_any_spelling() {
    for [yes, no] in
        [["1", "0"], ["yes", "No"], ["TRUE", "FALSE"], ["1", "-1"], ["survived", "died"]]
    {
        let columns = values("probit", format!("dose,result\n1.5,{yes}\n2.5,{no}\n3.5,{yes}\n"));
        assert_eq!(
            Vec::from_iter(columns[0].iter().map(|&y| y > 0.0)),
            [true, false, true],
            "{yes}"
        );
        assert_eq!(columns[1], [1.5, 2.5, 3.5]);
    }
}

#[test]
fn texts_become_indicators_and_labels_are_left_out() {
    let text = "ID,y,arm\n1,0,placebo\n2,1,Drug\n3,1,drug\n4,0,other\n5,1,placebo\n6,0,other\n";
    let (table, notes) = read("probit", text).unwrap();
    let indicators = [
        ("arm=other", vec![0., 0., 0., 1., 0., 1.]),
        ("arm=placebo", vec![1., 0., 0., 0., 1., 0.]),
    ];
    assert_eq!(table.columns[1..], Table::new(indicators).columns);
    assert!(notes.contains("“arm” becomes 2 indicators, against “Drug”"), "{notes}");
}

#[test]
fn a_column_of_one_remark_is_not_taken_for_a_covariate() {
    assert_eq!(values("probit", "y,x,remarks\n0,1,ok\n1,2,ok\n0,4,ok\n").len(), 2);
}

#[test]
fn names_in_any_case_decide_the_roles() {
    assert_eq!(
        values("hierarchical", "school,Std. Error,effect\nA,15,28\nB,10,8\nC,16,-3\n"),
        [[28.0, 8.0, -3.0], [15.0, 10.0, 16.0]]
    );
    let named = Columns::Named(vec!["AIR_FLOW".into()]);
    let preview =
        preview_as("student-t", "a,Air Flow\n1,2\n3,4\n", Dialect::default(), named).unwrap();
    assert_eq!(preview.table.unwrap().columns[0].values, [2.0, 4.0]);
    assert_refused("student-t", "a,b\n1,2\n3,4\n", "Pick with --columns");
}

#[test]
fn values_that_do_not_suit_their_role_are_named_by_the_files_row() {
    assert_refused(
        "poisson-ar1",
        "count\nNA\n3\n-2\n",
        "row 4, column “count”: “−2” is not a count",
    );
    assert_refused(
        "probit",
        "response,x\n1,1\n2,2\n",
        "row 3, column “response”: “2” is not 0 or 1",
    );
}

#[test]
fn an_infinite_bound_is_an_open_end() {
    let columns = values("censored", "lower,upper\n-Inf,1\n2,Inf\n");
    assert!(columns[0][0].is_nan() && columns[1][1].is_nan() && columns[0][1] == 2.0);
}

#[test]
fn any_column_can_be_the_exposure_and_one_of_that_name_is() {
    let table = |text: &str, columns| {
        preview_as("poisson-ar1", text, Dialect::default(), columns).unwrap().table
    };
    let named = |names: &str| Columns::Named(names.split(',').map(String::from).collect());
    let expected = Table::new([
        ("count", vec![3.0, 5.0]),
        ("exposure", vec![9_000.0, 9_001.0]),
        ("x", vec![1.0, 4.0]),
    ]);
    let text = |name: &str| format!("x,{name},count\n1,9000,3\n4,9001,5\n");
    assert_eq!(table(&text("Exposure"), Columns::Evident).unwrap(), expected);
    assert_eq!(table(&text("exposure"), named("count,x,exposure")).unwrap(), expected);
    assert_eq!(table(&text("days"), named("count,x,exposure=days")).unwrap(), expected);

    let as_covariate = table(&text("exposure"), named("count,covariate=exposure"));
    assert_eq!(as_covariate.unwrap().columns[1].name, "exposure (covariate)");
    assert_eq!(read("poisson-ar1", text("days")).unwrap().0.columns[2].name, "days");
    assert_refused("poisson-ar1", "count,exposure\n3,1\n4,0\n", "row 3, column “exposure”");
}
