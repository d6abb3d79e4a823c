// A hook that subscribes to one of the venue's public streams.

import { useEffect, useMemo, useState } from "preact/hooks";
import type { Channel, ChannelMessages, FeedName } from "../client/index.ts";
import { useSession } from "./session.ts";

/** However fast the market, a panel renders no more often than this. */
const MIN_RENDER_INTERVAL_MILLIS = 100;

export interface FeedReducer<State, Message> {
  initial(): State;
  apply(state: State, message: Message): void;
}

interface FeedState<State> {
  readonly state: State;
  /** Counts the snapshots: 0 while loading, and above 1 if messages were missed. */
  readonly snapshots: number;
  readonly error?: Error;
}

/** Reduces a public feed to a state, which each snapshot resets. The result is a new object after every change. */
export function useFeed<Name extends Channel, State>(
  { channel, symbol }: FeedName<Name>,
  reducer: FeedReducer<State, ChannelMessages[Name]>,
): FeedState<State> {
  const { stream } = useSession();
  const live = useMemo(() => ({ state: reducer.initial(), snapshots: 0 }), [stream, channel, symbol, reducer]);
  const [renders, setRenders] = useState(0);

  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    function scheduleRender(): void {
      timer ??= setTimeout(() => {
        timer = undefined;
        setRenders((count) => count + 1);
      }, MIN_RENDER_INTERVAL_MILLIS);
    }
    const unsubscribe = stream.subscribe(
      { channel, symbol },
      {
        onSnapshot(items) {
          live.state = reducer.initial();
          live.snapshots++;
          for (const item of items) reducer.apply(live.state, item);
        },
        onMessage: (message) => reducer.apply(live.state, message),
        onSettled: scheduleRender,
        onError(error) {
          Object.assign(live, { error });
          scheduleRender();
        },
      },
    );
    return () => {
      unsubscribe();
      clearTimeout(timer);
    };
  }, [live]);

  return useMemo(() => ({ ...live }), [live, renders]);
}

/** Keeps the latest `count` messages, oldest first. */
export function keepLatest<Message>(count: number): FeedReducer<Message[], Message> {
  return {
    initial: () => [],
    apply(messages, message) {
      if (messages.push(message) > count) messages.shift();
    },
  };
}
