package io.cypherflow.files;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.flink.core.fs.Path;

/**
 * Lets writers agree on one candidate through a folder that cannot refuse a taken name.
 *
 * <p>It only needs a listing to show each file that was closed before it, as on S3. No writer waits
 * for another, so one that has died blocks nobody. Each round is the adopt-commit protocol, with
 * empty files as ballots:
 *
 * <pre>
 * 0.for.A    someone votes for A in round 0
 * 0.sure.A   someone has then seen votes for A alone
 * 0.split    someone has then seen votes for several
 * </pre>
 *
 * Two cannot be sure of different candidates, since the later one sees the earlier one's vote.
 * Whoever is sure and sees no split has the winner. All others see that ballot, and vote for it
 * next.
 */
record Election(Path folder) {
  private static final int MAX_PAUSE_MILLIS = 200;

  /** Gives the winner, which is the same for all voters. */
  String vote(String candidate) {
    String favourite = candidate;
    for (int round = 0; ; round++) {
      cast(round + ".for." + favourite);
      boolean alone = candidates(Storage.names(folder), round + ".for.").equals(List.of(favourite));
      cast(alone ? round + ".sure." + favourite : round + ".split");
      List<String> ballots = Storage.names(folder);
      if (alone && !ballots.contains(round + ".split")) {
        return favourite;
      }
      favourite = candidates(ballots, round + ".sure.").stream().findAny().orElse(favourite);
      // Voters that stay in step would split every round.
      LockSupport.parkNanos(
          TimeUnit.MILLISECONDS.toNanos(ThreadLocalRandom.current().nextInt(MAX_PAUSE_MILLIS)));
    }
  }

  /** A candidate that some voter has been sure of. Without one, nobody has won yet. */
  Optional<String> possibleWinner() {
    return Storage.names(folder).stream()
        .filter(ballot -> ballot.contains(".sure."))
        .map(ballot -> ballot.substring(ballot.lastIndexOf('.') + 1))
        .findAny();
  }

  private void cast(String ballot) {
    Storage.touch(Storage.child(folder, ballot));
  }

  private static List<String> candidates(List<String> ballots, String prefix) {
    return ballots.stream()
        .filter(ballot -> ballot.startsWith(prefix))
        .map(ballot -> ballot.substring(prefix.length()))
        .toList();
  }
}
