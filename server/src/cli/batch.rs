//! Many problems at once: which of them are ours, and their results in a stable order.

use std::collections::BTreeMap;
use std::io;
use std::num::NonZeroUsize;
use std::str::FromStr;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, mpsc};
use std::thread;

/// Reading a specification takes as much stack here as on a main thread.
const STACK: usize = 8 << 20;

/// Every `count`th problem, from the `first`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Shard {
    first: NonZeroUsize,
    count: NonZeroUsize,
}

impl Shard {
    pub(super) fn select<T>(self, items: Vec<T>) -> Vec<T> {
        let from_first = items.into_iter().skip(self.first.get() - 1);
        from_first.step_by(self.count.get()).collect()
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Shard, Self::Err> {
        let numbers = text.split_once('/');
        match numbers.map(|(first, count)| (first.parse(), count.parse())) {
            Some((Ok(first), Ok(count))) if first <= count => Ok(Shard { first, count }),
            _ => Err("expected I/N with I from 1 to N, as in 2/8"),
        }
    }
}

/// Runs `work` on up to `jobs` items at once, and hands each result to `deliver` as soon as all
/// the earlier ones have been.
///
/// If `deliver` fails, this returns at once. Work in progress then ends with the process.
pub(super) fn in_order<T, R>(
    items: Vec<T>,
    jobs: NonZeroUsize,
    work: impl Fn(&T) -> R + Send + Sync + 'static,
    mut deliver: impl FnMut(R) -> io::Result<()>,
) -> io::Result<()>
where
    T: Send + Sync + 'static,
    R: Send + 'static,
{
    let total = items.len();
    let shared = Arc::new((items, work, AtomicUsize::new(0)));
    let (sender, results) = mpsc::channel();
    for _ in 0..jobs.get().min(total) {
        let (shared, sender) = (Arc::clone(&shared), sender.clone());
        thread::Builder::new().stack_size(STACK).spawn(move || {
            let (items, work, taken) = &*shared;
            loop {
                let index = taken.fetch_add(1, Relaxed);
                let Some(item) = items.get(index) else { break };
                if sender.send((index, work(item))).is_err() {
                    break;
                }
            }
        })?;
    }
    drop(sender);

    let mut early = BTreeMap::new();
    for index in 0..total {
        let result = loop {
            if let Some(result) = early.remove(&index) {
                break result;
            }
            let (index, result) = results.recv().map_err(io::Error::other)?;
            early.insert(index, result);
        };
        deliver(result)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use super::*;

    #[test]
    fn a_shard_counts_from_one() {
        let shard: Shard = "2/3".parse().unwrap();
        assert_eq!(shard.select((1..=8).collect()), [2, 5, 8]);
        for bad in ["0/3", "4/3", "1/0", "3", "a/b", "-1/2"] {
            assert!(bad.parse::<Shard>().is_err(), "{bad}");
        }
    }

    #[test]
    fn results_keep_their_order_when_the_first_finishes_last() {
        let (last_is_done, wait) = mpsc::channel();
        let wait = Mutex::new(wait);
        let work = move |&item: &u8| {
            match item {
                0 => wait.lock().unwrap().recv().unwrap(),
                3 => last_is_done.send(()).unwrap(),
                _ => {}
            }
            item
        };
        let mut delivered = Vec::new();
        let deliver = |item| {
            delivered.push(item);
            Ok(())
        };
        let jobs = NonZeroUsize::new(2).unwrap();
        in_order(vec![0, 1, 2, 3], jobs, work, deliver).unwrap();
        assert_eq!(delivered, [0, 1, 2, 3]);
    }
}
