"""The hindsight attack: record a learner's proposals first, and choose the ballots afterwards."""
