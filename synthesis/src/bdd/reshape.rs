//! The same function in another form.

use rustc_hash::FxHashMap;

use super::apply::SIMPLIFY;
use super::{Bdd, Diagrams, Limited, Var};

impl Diagrams {
    /// A function that agrees with `f` wherever `care` holds, and is usually smaller.
    pub(crate) fn simplify(&mut self, f: Bdd, care: Bdd) -> Limited<Bdd> {
        if f.is_constant() || care.is_constant() {
            return Ok(f);
        }
        let key = [f.0, care.0, SIMPLIFY];
        if let Some(result) = self.cache.get(key) {
            return Ok(result);
        }
        self.step()?;
        let var = self.top(f).min(self.top(care));
        let ((f0, f1), (c0, c1)) = (self.cofactors(f, var), self.cofactors(care, var));
        let result = if c0 == Bdd::FALSE {
            self.simplify(f1, c1)?
        } else if c1 == Bdd::FALSE {
            self.simplify(f0, c0)?
        } else if f0 == f1 {
            let either = self.or(c0, c1)?;
            self.simplify(f, either)?
        } else {
            let (low, high) = (self.simplify(f0, c0)?, self.simplify(f1, c1)?);
            self.branch(var, low, high)?
        };
        self.cache.put(key, result);
        Ok(result)
    }

    /// `f` from another store, with each variable replaced by the one that `vars` has for it.
    pub(crate) fn import(
        &mut self,
        from: &Diagrams,
        f: Bdd,
        vars: &[Var],
        copies: &mut FxHashMap<Bdd, Bdd>,
    ) -> Limited<Bdd> {
        let (negate, f) = (f.is_complement(), f.regular());
        if let Some(&copy) = copies.get(&f).or(f.is_constant().then_some(&f)) {
            return Ok(copy.negated_if(negate));
        }
        self.step()?;
        let (low, high) = from.children(f);
        let (low, high) = (
            self.import(from, low, vars, copies)?,
            self.import(from, high, vars, copies)?,
        );
        let test = self.variable(vars[from.top(f) as usize])?;
        let copy = self.ite(test, high, low)?;
        copies.insert(f, copy);
        Ok(copy.negated_if(negate))
    }
}
