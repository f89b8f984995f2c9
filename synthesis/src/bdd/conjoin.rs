//! Conjunctions of many diagrams, in an order that keeps the intermediate results small.

use super::{Bdd, Diagrams, Limited};

/// Work that is too little to be worth avoiding.
const TRIFLE: u64 = if cfg!(test) { 1 } else { 256 };

/// A conjunction under way.
struct Product {
    so_far: Bdd,
    size: u64,
    postponed: Vec<Bdd>,
}

impl Diagrams {
    /// The conjunction of `context` and all the `parts`.
    ///
    /// Neighbours are joined in a balanced tree while that is cheap, so that the growing product is
    /// traversed only a few times. Whatever would blow it up waits for the constraints that follow,
    /// since one such as "only one of these at a time" often prunes most of the growth.
    pub(crate) fn and_all(&mut self, context: Bdd, parts: &[Bdd]) -> Limited<Bdd> {
        let mut product = Product {
            so_far: context,
            size: 0,
            postponed: Vec::new(),
        };
        let all = match parts.len() {
            ..=2 => (parts.iter()).try_fold(context, |all, &part| self.and(all, part)),
            _ => self.and_many(&mut product, parts),
        };
        if let Some(products) = &mut self.products {
            products.push(all.unwrap_or(product.so_far));
        }
        all
    }

    fn and_many(&mut self, product: &mut Product, parts: &[Bdd]) -> Limited<Bdd> {
        product.size = self.size(product.so_far) as u64;
        // Each with the height of its tree.
        let mut clusters: Vec<(Bdd, u32)> = Vec::new();
        for (index, &part) in parts.iter().enumerate() {
            let (mut cluster, mut height) = (part, 0);
            let last = index + 1 == parts.len();
            while let Some((older, _)) = clusters.pop_if(|older| last || older.1 <= height) {
                match self.within(TRIFLE + product.size / 2, |d| d.and(older, cluster))? {
                    Some(joined) => (cluster, height) = (joined, height + 1),
                    None => {
                        for (earlier, _) in std::mem::take(&mut clusters) {
                            self.multiply(product, earlier, 4)?;
                        }
                        self.multiply(product, older, 4)?;
                    }
                }
            }
            clusters.push((cluster, height));
        }
        product
            .postponed
            .splice(0..0, clusters.into_iter().map(|(cluster, _)| cluster));
        let mut growth = 4;
        while product.postponed.len() > 1 {
            for cluster in std::mem::take(&mut product.postponed) {
                self.multiply(product, cluster, growth)?;
            }
            growth *= 4;
        }
        self.and(product.so_far, product.postponed.pop().unwrap_or(Bdd::TRUE))
    }

    /// Adds `factor` to the product, or postpones it if that takes `growth` times their sizes.
    fn multiply(&mut self, product: &mut Product, factor: Bdd, growth: u64) -> Limited<()> {
        let limit = growth * (TRIFLE + product.size + self.size(factor) as u64);
        match self.within(limit, |d| d.and(product.so_far, factor))? {
            Some(joined) => (product.so_far, product.size) = (joined, self.size(joined) as u64),
            None => product.postponed.push(factor),
        }
        Ok(())
    }
}
