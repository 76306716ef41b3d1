import { statefulUdf } from "spark-node";

interface Session {
  start: Date;
  end: Date;
  clicks: number;
}

const GAP = 30 * 60_000;
const closing = ({ end }: Session): Date => new Date(end.getTime() + GAP);

export const sessions = statefulUdf(
  ({ user }: { user: string }, clicks: { at: Date }[], state) => {
    const known = (state.value ?? []) as Session[];
    const all = join([...known, ...clicks.map(({ at }) => ({ start: at, end: at, clicks: 1 }))]);
    const isOver = (session: Session): boolean => closing(session) < state.watermark!;

    const open = all.filter((session) => !isOver(session));
    if (open.length === 0) state.remove();
    else {
      state.value = open;
      state.expireAt(closing(open[0]));
    }
    return all.filter(isOver).map((session) => ({ user, ...session }));
  },
  "user string, start timestamp, end timestamp, clicks int",
  {
    state: "array<struct<start: timestamp, end: timestamp, clicks: int>>",
    outputMode: "append",
    timeout: "eventTime",
  },
);

/** Clicks arrive in any order, so a late one may join two sessions. */
function join(sessions: Session[]): Session[] {
  const joined: Session[] = [];
  for (const next of sessions.sort((a, b) => a.start.getTime() - b.start.getTime())) {
    const last = joined.at(-1);
    if (last && next.start <= closing(last)) {
      last.end = next.end > last.end ? next.end : last.end;
      last.clicks += next.clicks;
    } else joined.push(next);
  }
  return joined;
}
