//! The monitors together, as single diagrams.
//!
//! Each monitor is built only for the steps that its ancestors pass, which prunes most of it.

use super::registers::{Monitor, Slack, at_least};
use crate::bdd::{Bdd, Diagrams, Limited, Var};

/// The worlds and steps of `context` with which monitor `at` accepts, if the trace ends there.
pub(super) fn accepting(
    d: &mut Diagrams,
    tree: &[Monitor],
    at: usize,
    context: Bdd,
) -> Limited<Bdd> {
    let own = d.and_all(context, &tree[at].stopping)?;
    let children = tree[at].children.iter();
    let refusals =
        children.map(|&child| Ok(!accepting(d, tree, child, pruning(tree, child, own))?));
    let refusals = refusals.collect::<Limited<Vec<_>>>()?;
    d.and_all(own, &refusals)
}

/// The context, unless the monitor is too small to gain from it.
fn pruning(tree: &[Monitor], at: usize, context: Bdd) -> Bdd {
    const SMALL: usize = 3;
    match tree[at].children.is_empty() && tree[at].registers.len() <= SMALL && tree.len() > 8 {
        true => Bdd::TRUE,
        false => context,
    }
}

/// The next values of the latches of monitor `at` and all below it, within `context`.
pub(super) fn steps(d: &mut Diagrams, tree: &[Monitor], at: usize, context: Bdd) -> Limited<Bdd> {
    let monitor = &tree[at];
    let passing = d.and_all(context, &monitor.passing)?;
    let mut parts = Vec::new();
    for register in &monitor.registers {
        let mut levels = vec![!at_least(
            d,
            &register.bits,
            1,
            register.at_least.len() + 1,
        )?];
        for (level, &due) in (1..).zip(&register.at_least) {
            let held = at_least(d, &register.bits, 1, level)?;
            levels.push(match register.slack {
                Slack::None => d.iff(held, due)?,
                Slack::Lower => d.or(!held, due)?,
                Slack::Higher => d.or(held, !due)?,
            });
        }
        parts.push(d.and_all(Bdd::TRUE, &levels)?);
    }
    parts.sort_by_cached_key(|&part| {
        d.support(part)
            .into_iter()
            .find(|&var| var != super::STARTED)
    });
    let own = d.and_all(passing, &parts)?;
    let children = monitor.children.iter();
    let children = children.map(|&child| steps(d, tree, child, pruning(tree, child, own)));
    let children = children.collect::<Limited<Vec<_>>>()?;
    let going_on = d.and_all(own, &children)?;
    let Some(failed) = monitor.failed else {
        return Ok(going_on);
    };
    let mut below = Vec::new();
    latches(tree, at, &mut below);
    let cleared = d.cube(below.into_iter().map(|var| (var + 1, var == failed)))?;
    let failing = d.and_all(context, &[!passing, cleared])?;
    let failed = d.variable(failed + 1)?;
    d.ite(failed, failing, going_on)
}

fn latches(tree: &[Monitor], at: usize, found: &mut Vec<Var>) {
    found.extend(tree[at].failed);
    found.extend(
        tree[at]
            .registers
            .iter()
            .flat_map(|register| &register.bits),
    );
    for &child in &tree[at].children {
        latches(tree, child, found);
    }
}

/// The worlds in which monitor `at` plainly accepts whatever comes, and those in which it never will.
pub(in crate::finite) fn fates(
    d: &mut Diagrams,
    tree: &[Monitor],
    at: usize,
) -> Limited<(Bdd, Bdd)> {
    let monitor = &tree[at];
    let failed = monitor
        .failed
        .map_or(Ok(Bdd::FALSE), |var| d.variable(var + 1))?;
    let bits = monitor.registers.iter().flat_map(|register| &register.bits);
    let idle = d.cube(bits.map(|&var| (var + 1, false)))?;
    let mut accepts = vec![Bdd::constant(!monitor.is_never_idle), idle];
    let mut may_accept = Vec::new();
    for &child in &monitor.children {
        let (always, never) = fates(d, tree, child)?;
        accepts.push(never);
        may_accept.push(!always);
    }
    Ok((
        d.and_all(!failed, &accepts)?,
        !d.and_all(!failed, &may_accept)?,
    ))
}
