//! Every notation for data gives the same arrays.

use super::*;
use crate::language::source::Order;

fn read(data: &str) -> Source {
    source("z ~ dnorm(0, 1) out <- c(M[1, ], M[2, ])", data)
}

#[test]
fn a_matrix_is_the_same_in_every_notation() {
    for data in [
        r#"{"M": [[1, 2, 3], [4, 5, 6]]}"#,
        "`M` <-\nstructure(c(1L, 4L, 2L, 5L, 3L, 6L), dim = 2:3)",
        "\"M\" <- structure(.Data = c(1, 4, 2, 5, 3, 6), .Dim = as.integer(c(2, 3)))",
        "list(M = structure(.Data = c(1, 2, 3, 4, 5, 6), .Dim = c(2, 3)))",
        "list(M = structure(c(1, 4, 2, 5, 3, 6), .Dim = 2:3, .Dimnames = list(NULL, c('a', 'b', 'c'))))",
        "data <- list(M = matrix(1:6, nrow = 2, byrow = TRUE), N = NA)",
        "M[,1] M[,2] M[,3]\n1 2 3\n4 5 6\nEND\n",
        "M[,3] x[] M[,1] y[,1] M[ , 2]\n3 0 1 0 2\n6 0 4 0 5\nEND\n",
        "M[ , 1] M[ , 3]\n1 3\n4 6\nEND\nM[,2]\n2\n5\nEND\n",
        "list(M = data.frame(a = c(1, 4), b = c(2, 5), c = c(3, 6)))",
        "list(N = 2)\n\nM[,1] M[,2] M[,3]\n1 2 3\n4 5 6\nEND\n",
    ] {
        assert_eq!(out(read(data)), [1.0, 2.0, 3.0, 4.0, 5.0, 6.0], "{data}");
    }
}

#[test]
fn a_table_may_hold_an_array_of_three_dimensions() {
    let table = "x[,1,2] x[,2,1] x[,1,1] x[,2,2]\n5 3 1 7\n6 4 2 8\nEND";
    assert_eq!(
        out(source("z ~ dnorm(0, 1) out <- c(x)", table)),
        Vec::from_iter((1..=8).map(f64::from))
    );
}

#[test]
fn the_order_of_filling_is_said_and_can_be_switched() {
    let winbugs = read("list(M = structure(.Data = c(1, 2, 3, 4, 5, 6), .Dim = c(2, 3)))");
    assert_eq!(compiled(&winbugs).description.filled, Some((Order::ByRow, vec!["M".into()])));
    assert_eq!(out(Source { fill: "column".into(), ..winbugs }), [1.0, 3.0, 5.0, 2.0, 4.0, 6.0]);
    assert_eq!(compiled(&read(r#"{"M": [[1], [2]]}"#)).description.filled, None);
}

#[test]
fn a_tables_columns_are_vectors_and_its_length_is_n() {
    let table = "Weight (kg),smokes,arm,dose\n60.5,yes,b,10%\n,no,a,5%\n70,no,b,1%\n";
    let model = "model { for (i in 1:N) { Weight.kg[i] ~ dnorm(0, 1) } out <- c(N, Weight.kg[1], smokes, arm) }";
    assert_eq!(out(source(model, table)), [3.0, 60.5, 1.0, 0.0, 0.0, 2.0, 1.0, 2.0]);
    let warnings = described(model, table).warnings;
    let warnings = Vec::from_iter(warnings.iter().map(|fault| &*fault.message));
    assert_eq!(warnings, ["`arm` holds texts, so it is coded 1 for “a”, 2 for “b”."]);
    let refused = Compiled::new(&source("x <- dose", table), &Request::default());
    assert!(refused.err().unwrap().message.contains("looks like numbers"));
    assert_eq!(out(source("z ~ dnorm(0, 1) N <- 2 out <- N", table)), [2.0]);
}

#[test]
fn a_table_may_stand_beneath_constants() {
    let model = "z ~ dnorm(0, 1) out <- c(k, N, y)";
    for constants in [
        "k <- 7\n",
        "k = 7; # fixed\n\n",
        "list(\n  k = 7\n)\n",
        "{\"k\": 7}\n",
        "j <- 1:2\nk <-\n7\n",
    ] {
        for table in [
            "y\n4.5\n6",
            "été,y\na,4.5\nb,6\n",
            "\"y\";\"it's\"\n4,5;1\n6;2\n",
            "sep=;\ny;x\n4,5;1\n6;2\n",
            "# y x\n4.5 1\n6 2\n",
            "y[] x[]\n4.5 1\n6 2\nEND",
        ] {
            let data = format!("{constants}{table}");
            assert_eq!(out(source(model, &data)), [7.0, 2.0, 4.5, 6.0], "{data}");
        }
    }
    assert_eq!(out(source(model, "k <- 7\nN <- 1\ny\n4\n6\n")), [7.0, 1.0, 4.0, 6.0]);
    assert_eq!(out(source(model, "k\n<- 7\nN <- 2\ny <- c\n(4,\n6)")), [7.0, 2.0, 4.0, 6.0]);
}

#[test]
fn damaged_data_are_refused_with_their_place() {
    for (data, expected) in [
        ("{\"M\":\n [1, NA]}", "line 2, column 6"),
        (r#"{"M": [[1, 2], [3]]}"#, "rows of different lengths"),
        (r#"{"M": 1, "M": 2}"#, "given twice"),
        ("M <- c(1, 2\nN <- 2", "never closed"),
        ("M <- structure(c(1, 2, 3), .Dim = c(2, 2))", "2 × 2 cannot be filled"),
        ("M <- read.csv('x')", "does not run R"),
        ("M <- matrix(1:4, n = 2)", "`n` is not one of the arguments of `matrix("),
        ("M <- c('a', 'b')", "holds text"),
        ("M[,1] M[,1,2]\n1 2\n3 4\n", "cannot both belong to one array"),
        ("M[,1] M[,1]\n1 2\n3 4\n", "cannot both belong to one array"),
        ("M[,1] M[,3]\n1 2\n3 4\n", "runs to `M[,3]`, but has only 2 columns"),
        ("M[,1] M[,2]\n1 2 1990\n3 4 1991\n", "row 2 has 3 cells, which is more than the header"),
        ("M[,1]\n1\n2\nEND\n3\n4\n", "row 5 comes after `END`"),
        ("M[,1]\n1\n2\nEND\nM[,1]\n3\n4\nEND", "two tables have the column"),
        ("M[,1]\n1\n2\nEND\nlist(k = 1)", "Put that above the table"),
        (r#"[{"M": 1}, {"M": 2}]"#, "a table’s rows"),
        ("list(M = 1:2, N = length(M))", "does not run R"),
        ("list(M = 1) list(N = 2)", "several lists"),
        ("k <- 1\nM c(1, 2)\nj <- 2", "line 2, column 1: Expected a number"),
        ("k <- 1\n\nM\n1\n2\n3 4x\n5\n", "line 3, column 1: From here"),
        ("k <- 1\n\nM,x\n1,1\n2,2\nlost,3\n", "row 6, column “M”"),
        ("M <- 1\nM,x\n1,1\n2,2\n", "given twice"),
    ] {
        let found =
            read(data).explain(&Compiled::new(&read(data), &Request::default()).err().unwrap());
        assert!(found.contains(expected), "{data}: {found}");
    }
}
