//! Zielonka's algorithm, on listed states whose edges carry sets of letters.

use crate::bdd::{Bdd, Diagrams, Limited};
use crate::infinite::safra::Edge;
use crate::infinite::term::deeper;
use crate::infinite::turns::Turns;
use crate::machine::Player;

/// Who wins a state, and the letters by which.
#[derive(Clone, Copy)]
pub(super) struct Outcome {
    pub(super) winner: Player,
    pub(super) moves: Bdd,
}

#[derive(Clone)]
pub(super) struct Position {
    pub(super) state: usize,
    /// The letters that leave the game and win it, by [`side`].
    pub(super) exits: [Bdd; 2],
    /// They lead to positions. Only letters that cannot matter are in no exit and no edge.
    pub(super) edges: Vec<Edge>,
}

pub(super) fn side(player: Player) -> usize {
    usize::from(player == Player::Environment)
}

pub(super) struct Zielonka<'a> {
    pub(super) diagrams: &'a mut Diagrams,
    pub(super) turns: Turns,
    /// By state.
    pub(super) outcomes: Vec<Option<Outcome>>,
}

impl Zielonka<'_> {
    /// Finds the outcome of every position. The environment wants the least priority to be even.
    pub(super) fn solve(&mut self, mut game: Vec<Position>) -> Limited<()> {
        while !game.is_empty() {
            let edges = game.iter().flat_map(|position| &position.edges);
            let least = edges.map(|edge| edge.priority).min().unwrap_or(0);
            let player = [Player::Environment, Player::Controller][least as usize % 2];
            let mut rest = game.clone();
            for Position { exits, edges, .. } in &mut rest {
                for edge in edges.extract_if(.., |edge| edge.priority == least) {
                    exits[side(player)] = self.diagrams.or(exits[side(player)], edge.letters)?;
                }
            }
            let rest = self.without_attractor(rest, player, Vec::new())?;
            let rest = self.without_attractor(rest, player.opponent(), Vec::new())?;
            deeper(|| self.solve(rest))?;
            let is_lost = |&at: &usize| {
                self.outcomes[game[at].state].is_some_and(|outcome| outcome.winner != player)
            };
            let lost: Vec<usize> = (0..game.len()).filter(is_lost).collect();
            if lost.is_empty() {
                break;
            }
            game = self.without_attractor(game, player.opponent(), lost)?;
        }
        Ok(())
    }

    /// What is left when `player` has been given the positions that force an exit or one of `won`.
    fn without_attractor(
        &mut self,
        mut game: Vec<Position>,
        player: Player,
        mut won: Vec<usize>,
    ) -> Limited<Vec<Position>> {
        let mut is_won = vec![false; game.len()];
        won.iter().for_each(|&at| is_won[at] = true);
        let mut sources = vec![Vec::new(); game.len()];
        let mut arrivals = Vec::new();
        for (at, position) in game.iter().enumerate() {
            for edge in &position.edges {
                self.diagrams.step()?;
                sources[edge.to].push((at, edge.letters));
            }
            arrivals.push((at, Bdd::FALSE));
        }
        // Breadth first, so that strategies take short ways.
        while !arrivals.is_empty() {
            for (at, letters) in arrivals.drain(..) {
                if is_won[at] {
                    continue;
                }
                let moves = self.diagrams.or(game[at].exits[side(player)], letters)?;
                game[at].exits[side(player)] = moves;
                if self.turns.force(self.diagrams, player, moves)? == Bdd::TRUE {
                    let winner = player;
                    self.outcomes[game[at].state] = Some(Outcome { winner, moves });
                    is_won[at] = true;
                    won.push(at);
                }
            }
            arrivals.extend(won.drain(..).flat_map(|at| &sources[at]));
        }
        let mut places = Vec::with_capacity(game.len());
        let mut rest = Vec::new();
        for (position, &is_won) in game.into_iter().zip(&is_won) {
            places.push(rest.len());
            rest.extend((!is_won).then_some(position));
        }
        for position in &mut rest {
            position.edges.retain(|edge| !is_won[edge.to]);
            (position.edges.iter_mut()).for_each(|edge| edge.to = places[edge.to]);
        }
        Ok(rest)
    }
}
