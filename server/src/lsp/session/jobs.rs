//! The jobs that give a document its verdict, its explanation and its reviews.

use ltlf_problem::Problem;
use ltlf_synthesis::Translation;

use crate::lsp::life::{Answer, HeadStart, Topic};
use crate::lsp::snapshot::Snapshot;
use crate::review::Topics;
use crate::worker::{Job, Limits, Task};

const VERDICT: Task = Task::Verdict {
    translation: Translation::OnTheFly,
};

pub(in crate::lsp) fn deciding(problem: &Problem, limits: Limits) -> Job {
    Job {
        problem: problem.clone(),
        limits,
        tasks: vec![VERDICT],
    }
}

/// Decides `problem`, and then has the whole time limit again to explain it.
pub(super) fn solving(problem: &Problem, limits: Limits, head_start: Option<&HeadStart>) -> Job {
    let head_start = head_start.and_then(|head_start| head_start.task(problem));
    let tasks = head_start.into_iter().chain([VERDICT]);
    let tasks = tasks.chain(limits.time.map(Task::Allow));
    Job {
        problem: problem.clone(),
        limits,
        tasks: tasks.chain([Task::Diagnose(None)]).collect(),
    }
}

/// Reviews the text of `snapshot`, whose problem has this `answer`.
pub(in crate::lsp) fn reviewing(
    snapshot: &Snapshot,
    topic: Topic,
    answer: Option<Answer>,
    limits: Limits,
) -> Job {
    let mut request = snapshot.for_review();
    request.topics = Topics {
        doubts: topic == Topic::Doubts,
        claims: topic == Topic::Claims,
    };
    let verdict = answer.map(|answer| (answer.verdict, answer.work));
    Job {
        // A review reads the text for itself.
        problem: Problem::default(),
        limits,
        tasks: vec![match topic {
            Topic::Claims | Topic::Doubts => Task::Review { request, verdict },
            Topic::Bounds => Task::Nearest(request),
        }],
    }
}
