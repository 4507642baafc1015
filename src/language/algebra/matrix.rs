//! Symmetric positive-definite matrices, written out as terms. Any other gives NaN.
//! All are square, and stored by column.

use super::{Op, Term, Terms};

impl Terms {
    /// The lower triangle of L, row by row, where LLᵀ is the matrix.
    pub fn cholesky(&mut self, matrix: &[Term]) -> Vec<Vec<Term>> {
        let (side, mut rows) = (matrix.len().isqrt(), Vec::<Vec<Term>>::new());
        if !self.spend(side.saturating_pow(3) / 6) {
            return (0..side).map(|row| vec![f64::NAN.into(); row + 1]).collect();
        }
        for i in 0..side {
            let mut row = Vec::new();
            for (j, above) in rows.iter().enumerate() {
                let taken = self.dot(&row, above);
                let rest = self.sub(matrix[i + j * side], taken);
                row.push(self.div(rest, above[j]));
            }
            let taken = self.dot(&row, &row);
            let rest = self.sub(matrix[i + i * side], taken);
            row.push(self.pow(rest, 0.5));
            rows.push(row);
        }
        rows
    }

    pub fn log_determinant(&mut self, matrix: &[Term]) -> Term {
        self.once((Op::Sealed, 0), matrix, |terms| {
            let rows = terms.cholesky(matrix);
            let logs = Vec::from_iter(rows.iter().map(|row| (2.0, terms.log(row[row.len() - 1]))));
            let sum = terms.weighted_sum(logs);
            vec![terms.unary(Op::Sealed, sum)]
        })[0]
    }

    pub fn inverse(&mut self, matrix: &[Term]) -> Vec<Term> {
        let side = matrix.len().isqrt();
        self.once((Op::Sealed, 1), matrix, |terms| {
            let rows = terms.cholesky(matrix);
            if !terms.spend(side.saturating_pow(3) / 2) {
                return vec![f64::NAN.into(); matrix.len()];
            }
            // The columns of L⁻¹, whose inner products are the inverse.
            let mut columns = vec![Vec::new(); side];
            for (j, column) in columns.iter_mut().enumerate() {
                for (i, row) in rows.iter().enumerate() {
                    let taken = terms.dot(column, row);
                    let rest = terms.sub(f64::from(i == j), taken);
                    column.push(terms.div(rest, row[i]));
                }
            }
            (0..matrix.len())
                .map(|place| terms.dot(&columns[place % side], &columns[place / side]))
                .collect()
        })
    }

    /// rᵀPr.
    pub fn quadratic_form(&mut self, matrix: &[Term], vector: &[Term]) -> Term {
        let images =
            Vec::from_iter(matrix.chunks(vector.len()).map(|column| self.dot(column, vector)));
        self.dot(vector, &images)
    }

    /// Many nodes may share one matrix, which is then factorised once.
    fn once(
        &mut self,
        key: (Op, u64),
        matrix: &[Term],
        make: impl FnOnce(&mut Self) -> Vec<Term>,
    ) -> Vec<Term> {
        let list = self.list(matrix);
        let key = (key.0, self.id(list), key.1);
        if let Some(&Term::Stored(id)) = self.remembered.get(&key) {
            return self.members(Term::Stored(id));
        }
        let made = make(self);
        let list = self.list(&made);
        self.remembered.insert(key, list);
        made
    }
}
