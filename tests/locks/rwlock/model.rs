//! A plain sequential model of the policies: one list, searched afresh after every change.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Batched,
    Writers,
    /// With this overtake limit.
    Readers(usize),
    Arrival,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Want {
    Read,
    Upgradable,
    Write,
    Upgrade,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Asleep,
    /// Woken with nothing, as readers are under writer priority.
    Nudged,
    Inside,
}

#[derive(Debug)]
struct Party {
    id: usize,
    want: Want,
    stage: Stage,
    /// It was waiting when a write ended.
    in_batch: bool,
    /// Reads that have started since it came.
    overtaken: usize,
}

impl Party {
    fn writes(&self) -> bool {
        matches!(self.want, Want::Write | Want::Upgrade)
    }

    fn waits_to_write(&self) -> bool {
        self.writes() && self.stage == Stage::Asleep
    }

    fn holds(&self) -> Option<Want> {
        match (self.stage, self.want) {
            (Stage::Inside, Want::Upgrade) => Some(Want::Write),
            (Stage::Inside, want) => Some(want),
            (_, Want::Upgrade) => Some(Want::Upgradable),
            _ => None,
        }
    }
}

#[derive(Debug)]
pub struct Model {
    rule: Rule,
    max_readers: Option<usize>,
    /// In order of arrival.
    parties: Vec<Party>,
    /// An upgradable reader has gone ahead of an earlier writer since a writer was last served.
    jumped: bool,
}

impl Model {
    pub fn new(rule: Rule, max_readers: Option<usize>) -> Self {
        Self {
            rule,
            max_readers,
            parties: Vec::new(),
            jumped: false,
        }
    }

    pub fn stage(&self, id: usize) -> Stage {
        self.parties[self.index(id)].stage
    }

    /// Also for a party that is there already, which goes to the back with its new wish.
    pub fn arrive(&mut self, id: usize, want: Want) {
        self.parties.retain(|party| party.id != id);
        self.parties.push(Party {
            id,
            want,
            stage: Stage::Asleep,
            in_batch: false,
            overtaken: 0,
        });
        self.settle(Some(id));
    }

    pub fn poll(&mut self, id: usize) {
        if self.stage(id) == Stage::Nudged {
            self.arrive(id, Want::Read);
        }
    }

    pub fn leave(&mut self, id: usize) {
        let index = self.index(id);
        // An upgrade gives back its wait or its write first, and then its guard.
        if self.parties[index].want == Want::Upgrade {
            self.downgrade(id, Want::Upgradable);
        }
        let party = self.parties.remove(index);
        self.after_giving_up(party.holds());
    }

    /// The party has its guard, so an upgrade is now a write like any other.
    pub fn collect(&mut self, id: usize) {
        let index = self.index(id);
        self.parties[index].want = self.parties[index].holds().unwrap();
    }

    pub fn downgrade(&mut self, id: usize, to: Want) {
        let index = self.index(id);
        let party = &mut self.parties[index];
        let held = party.holds();
        (party.want, party.stage) = (to, Stage::Inside);
        self.after_giving_up(held);
    }

    fn after_giving_up(&mut self, held: Option<Want>) {
        if held == Some(Want::Write) {
            self.parties
                .iter_mut()
                .for_each(|party| party.in_batch = true);
        }
        self.settle(None);
    }

    fn index(&self, id: usize) -> usize {
        self.parties
            .iter()
            .position(|party| party.id == id)
            .unwrap()
    }

    fn holding(&self, want: Want) -> usize {
        self.parties
            .iter()
            .filter(|party| party.holds() == Some(want))
            .count()
    }

    fn asleep(&self, want: Want) -> Option<usize> {
        (self.parties.iter()).position(|party| party.want == want && party.stage == Stage::Asleep)
    }

    fn is_behind_a_writer(&self, index: usize) -> bool {
        self.parties[..index].iter().any(Party::waits_to_write)
    }

    fn is_a_readers_turn(&self, index: usize) -> bool {
        let party = &self.parties[index];
        let upgradable = party.want == Want::Upgradable;
        let mut writers = self.parties.iter().filter(|party| party.waits_to_write());
        let allowed = match self.rule {
            Rule::Batched => {
                !self.is_behind_a_writer(index) || party.in_batch && !(upgradable && self.jumped)
            }
            Rule::Writers => writers.next().is_none(),
            Rule::Readers(limit) => writers.all(|writer| writer.overtaken < limit),
            Rule::Arrival => !self.is_behind_a_writer(index),
        };
        let blocked = upgradable && self.holding(Want::Upgradable) > 0;
        party.stage == Stage::Asleep && !party.writes() && allowed && !blocked
    }

    /// The reader to let in next. With an overtake limit, of two that came with no read in between,
    /// the upgradable one goes first.
    fn next_reader(&self) -> Option<usize> {
        let due = (0..self.parties.len()).filter(|&index| self.is_a_readers_turn(index));
        match self.rule {
            Rule::Readers(limit) if limit < usize::MAX => due.min_by_key(|&index| {
                let party = &self.parties[index];
                (usize::MAX - party.overtaken, party.want == Want::Read)
            }),
            _ => due.min(),
        }
    }

    fn settle(&mut self, running: Option<usize>) {
        let readers = |model: &Self| model.holding(Want::Read) + model.holding(Want::Upgradable);
        while let Some(index) = self.next_reader() {
            if self.holding(Want::Write) > 0 || Some(readers(self)) == self.max_readers {
                break;
            }
            let Party { id, want, .. } = self.parties[index];
            let nudge = self.rule == Rule::Writers && self.max_readers.is_none();
            self.jumped |= want == Want::Upgradable && self.is_behind_a_writer(index);
            self.parties
                .iter_mut()
                .for_each(|party| party.overtaken += 1);
            self.parties[index].stage = match nudge && want == Want::Read && running != Some(id) {
                true => Stage::Nudged,
                false => Stage::Inside,
            };
        }
        if let Some(upgrade) = self.asleep(Want::Upgrade) {
            if readers(self) == 1 {
                self.parties[upgrade].stage = Stage::Inside;
            }
        } else if let Some(writer) = self.asleep(Want::Write) {
            if readers(self) + self.holding(Want::Write) == 0 {
                self.parties[writer].stage = Stage::Inside;
                self.jumped = false;
            }
        }
        self.jumped &= self.parties.iter().any(Party::waits_to_write);
    }
}
