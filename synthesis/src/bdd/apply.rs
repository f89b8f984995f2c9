//! Operations that build diagrams.

use super::cache::FIRST_TAG;
use super::{Bdd, Diagrams, Limited, Var};

const AND: u32 = FIRST_TAG;
const XOR: u32 = FIRST_TAG + 1;
const IMPLIES: u32 = FIRST_TAG + 2;
const RESTRICT: u32 = FIRST_TAG + 3;
const COMPOSE: u32 = FIRST_TAG + 4;
pub(super) const SIMPLIFY: u32 = FIRST_TAG + 5;

/// A simultaneous replacement of variables by functions; see [`Diagrams::substitution`].
#[derive(Clone)]
pub(crate) struct Substitution {
    /// Tells this substitution's results from those of others in the cache.
    id: u32,
    images: Vec<Option<Bdd>>,
}

impl Substitution {
    /// The replacements, which a garbage collection must keep.
    pub(crate) fn images(&self) -> impl Iterator<Item = Bdd> + '_ {
        self.images.iter().flatten().copied()
    }
}

impl Diagrams {
    #[inline]
    pub(crate) fn and(&mut self, f: Bdd, g: Bdd) -> Limited<Bdd> {
        let (f, g) = (f.min(g), f.max(g));
        if f == Bdd::TRUE || f == g {
            Ok(g)
        } else if f == Bdd::FALSE || f == !g {
            Ok(Bdd::FALSE)
        } else {
            self.and_nodes(f, g)
        }
    }

    fn and_nodes(&mut self, f: Bdd, g: Bdd) -> Limited<Bdd> {
        let key = [f.0, g.0, AND];
        if let Some(result) = self.cache.get(key) {
            return Ok(result);
        }
        self.step()?;
        let var = self.top(f).min(self.top(g));
        let ((f0, f1), (g0, g1)) = (self.cofactors(f, var), self.cofactors(g, var));
        let (low, high) = (self.and(f0, g0)?, self.and(f1, g1)?);
        // An operand often comes through unchanged, and then there is no node to look up.
        let result = match (low, high) {
            same if same == (f0, f1) => f,
            same if same == (g0, g1) => g,
            _ => self.branch(var, low, high)?,
        };
        self.cache.put(key, result);
        Ok(result)
    }

    #[inline]
    pub(crate) fn or(&mut self, f: Bdd, g: Bdd) -> Limited<Bdd> {
        Ok(!self.and(!f, !g)?)
    }

    pub(crate) fn iff(&mut self, f: Bdd, g: Bdd) -> Limited<Bdd> {
        Ok(!self.xor(f, g)?)
    }

    pub(crate) fn xor(&mut self, f: Bdd, g: Bdd) -> Limited<Bdd> {
        let negate = f.is_complement() != g.is_complement();
        let (f, g) = (f.regular().min(g.regular()), f.regular().max(g.regular()));
        let key = [f.0, g.0, XOR];
        let result = if f == g {
            Bdd::FALSE
        } else if f == Bdd::TRUE {
            !g
        } else if let Some(result) = self.cache.get(key) {
            result
        } else {
            self.step()?;
            let var = self.top(f).min(self.top(g));
            let ((f0, f1), (g0, g1)) = (self.cofactors(f, var), self.cofactors(g, var));
            let (low, high) = (self.xor(f0, g0)?, self.xor(f1, g1)?);
            let result = self.branch(var, low, high)?;
            self.cache.put(key, result);
            result
        };
        Ok(result.negated_if(negate))
    }

    /// "If `f` then `g` else `h`".
    pub(crate) fn ite(&mut self, f: Bdd, g: Bdd, h: Bdd) -> Limited<Bdd> {
        let (f, g, h) = if f.is_complement() {
            (!f, h, g)
        } else {
            (f, g, h)
        };
        if f == Bdd::TRUE || g == h {
            return Ok(g);
        } else if g == Bdd::TRUE || g == f {
            return self.or(f, h);
        } else if g == Bdd::FALSE || g == !f {
            return self.and(!f, h);
        } else if h == Bdd::FALSE || h == f {
            return self.and(f, g);
        } else if h == Bdd::TRUE || h == !f {
            return self.or(!f, g);
        }
        let negate = g.is_complement();
        let (g, h) = (g.regular(), h.negated_if(negate));
        let key = [f.0, g.0, h.0];
        if let Some(result) = self.cache.get(key) {
            return Ok(result.negated_if(negate));
        }
        self.step()?;
        let var = self.top(f).min(self.top(g)).min(self.top(h));
        let (f0, f1) = self.cofactors(f, var);
        let ((g0, g1), (h0, h1)) = (self.cofactors(g, var), self.cofactors(h, var));
        let (low, high) = (self.ite(f0, g0, h0)?, self.ite(f1, g1, h1)?);
        let result = self.branch(var, low, high)?;
        self.cache.put(key, result);
        Ok(result.negated_if(negate))
    }

    /// Whether `g` holds wherever `f` does. Builds no node, and stops at the first exception.
    pub(crate) fn implies(&mut self, f: Bdd, g: Bdd) -> Limited<bool> {
        if f == Bdd::FALSE || g == Bdd::TRUE || f == g {
            return Ok(true);
        } else if f == Bdd::TRUE || g == Bdd::FALSE || f == !g {
            return Ok(false);
        }
        let key = [f.0, g.0, IMPLIES];
        if let Some(result) = self.cache.get(key) {
            return Ok(result == Bdd::TRUE);
        }
        self.step()?;
        let var = self.top(f).min(self.top(g));
        let ((f0, f1), (g0, g1)) = (self.cofactors(f, var), self.cofactors(g, var));
        let result = self.implies(f0, g0)? && self.implies(f1, g1)?;
        self.cache.put(key, Bdd::constant(result));
        Ok(result)
    }

    /// The conjunction of `literals`, which name distinct variables.
    pub(crate) fn cube(&mut self, literals: impl IntoIterator<Item = (Var, bool)>) -> Limited<Bdd> {
        let mut literals: Vec<_> = literals.into_iter().collect();
        literals.sort_unstable();
        let mut cube = Bdd::TRUE;
        for (var, value) in literals.into_iter().rev() {
            cube = match value {
                true => self.branch(var, Bdd::FALSE, cube)?,
                false => self.branch(var, cube, Bdd::FALSE)?,
            };
        }
        Ok(cube)
    }

    /// A set of distinct variables, in the form that the quantifiers take.
    pub(crate) fn var_set(&mut self, vars: impl IntoIterator<Item = Var>) -> Limited<Bdd> {
        self.cube(vars.into_iter().map(|var| (var, true)))
    }

    pub(crate) fn exists(&mut self, f: Bdd, vars: Bdd) -> Limited<Bdd> {
        self.and_exists(Bdd::TRUE, f, vars)
    }

    pub(crate) fn forall(&mut self, f: Bdd, vars: Bdd) -> Limited<Bdd> {
        Ok(!self.exists(!f, vars)?)
    }

    /// `exists vars. f & g`, without building the conjunction.
    pub(crate) fn and_exists(&mut self, f: Bdd, g: Bdd, mut vars: Bdd) -> Limited<Bdd> {
        let (f, g) = match (f.min(g), f.max(g)) {
            (f, g) if f == Bdd::FALSE || g == Bdd::FALSE || f == !g => return Ok(Bdd::FALSE),
            (_, Bdd::TRUE) => return Ok(Bdd::TRUE),
            (f, g) if f == g => (Bdd::TRUE, g),
            pair => pair,
        };
        let var = self.top(f).min(self.top(g));
        while self.top(vars) < var {
            vars = self.children(vars).1;
        }
        if vars == Bdd::TRUE {
            return self.and(f, g);
        }
        let key = [f.0 | FIRST_TAG, g.0, vars.0];
        if let Some(result) = self.cache.get(key) {
            return Ok(result);
        }
        self.step()?;
        let ((f0, f1), (g0, g1)) = (self.cofactors(f, var), self.cofactors(g, var));
        let low = self.and_exists(f0, g0, vars)?;
        let result = if self.top(vars) != var {
            let high = self.and_exists(f1, g1, vars)?;
            self.branch(var, low, high)?
        } else if low == Bdd::TRUE {
            low
        } else {
            let high = self.and_exists(f1, g1, vars)?;
            self.or(low, high)?
        };
        self.cache.put(key, result);
        Ok(result)
    }

    /// `f` with the variables of `cube` fixed to the values that it gives them.
    pub(crate) fn restrict(&mut self, f: Bdd, mut cube: Bdd) -> Limited<Bdd> {
        let mut f = f;
        while !f.is_constant() && self.top(cube) <= self.top(f) {
            let (low, high) = self.cofactors(f, self.top(cube));
            (f, cube) = match self.children(cube) {
                (Bdd::FALSE, rest) => (high, rest),
                (rest, _) => (low, rest),
            };
        }
        if f.is_constant() || cube == Bdd::TRUE {
            return Ok(f);
        }
        let (negate, f) = (f.is_complement(), f.regular());
        let key = [f.0, cube.0, RESTRICT];
        if let Some(result) = self.cache.get(key) {
            return Ok(result.negated_if(negate));
        }
        self.step()?;
        let (f0, f1) = self.children(f);
        let (low, high) = (self.restrict(f0, cube)?, self.restrict(f1, cube)?);
        let result = self.branch(self.top(f), low, high)?;
        self.cache.put(key, result);
        Ok(result.negated_if(negate))
    }

    /// Prepares to replace each listed variable by its function; the others stay.
    pub(crate) fn substitution(
        &mut self,
        pairs: impl IntoIterator<Item = (Var, Bdd)>,
    ) -> Substitution {
        let mut images = Vec::new();
        for (var, image) in pairs {
            images.resize(images.len().max(var as usize + 1), None);
            images[var as usize] = Some(image);
        }
        self.substitutions += 1;
        let id = self.substitutions;
        Substitution { id, images }
    }

    pub(crate) fn compose(&mut self, f: Bdd, substitution: &Substitution) -> Limited<Bdd> {
        let var = self.top(f);
        let Some(&image) = substitution.images.get(var as usize) else {
            return Ok(f);
        };
        let (negate, f) = (f.is_complement(), f.regular());
        let key = [f.0, substitution.id, COMPOSE];
        if let Some(result) = self.cache.get(key) {
            return Ok(result.negated_if(negate));
        }
        self.step()?;
        let image = image.map_or_else(|| self.variable(var), Ok)?;
        let (f0, f1) = self.children(f);
        let result = match image {
            Bdd::TRUE => self.compose(f1, substitution)?,
            Bdd::FALSE => self.compose(f0, substitution)?,
            _ => {
                let low = self.compose(f0, substitution)?;
                let high = self.compose(f1, substitution)?;
                self.ite(image, high, low)?
            }
        };
        self.cache.put(key, result);
        Ok(result.negated_if(negate))
    }
}
