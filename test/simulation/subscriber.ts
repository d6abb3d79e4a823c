import assert from "node:assert/strict";
import { Feed } from "../../lib/client/stream/feed.ts";
import { SECOND } from "./cloud/timeline.ts";

/** Follows one feed with the client's own code, but resumes only when its connection has closed. */
export class Subscriber {
  /** With `after: 0` it asks for the feed from its beginning, and otherwise for a snapshot. */
  constructor(cloud, sockets, key, subscription) {
    this.cloud = cloud;
    this.sockets = sockets;
    this.key = key;
    this.subscription = subscription;
    this.snapshot = subscription.after === 0 ? { seq: 0 } : undefined;
    this.messages = [];
    this.connection = undefined;
    this.sent = new Map();
    const onSnapshot = (items, seq) => {
      assert(this.snapshot === undefined, "A subscriber that resumed was sent a snapshot");
      this.snapshot = { seq, items };
    };
    this.feed = new Feed({ onSnapshot, onMessage: (message) => this.messages.push(message) }, subscription.after);
  }

  async connect() {
    if (this.connection) this.cloud.faults.record("subscriberResumed");
    while (!(await this.tryToConnect())) await this.cloud.timeline.sleep(SECOND);
  }

  async tryToConnect() {
    const connection = new Connection(this);
    this.connection = connection;
    const send = async (eventType, more) => {
      const event = { requestContext: { eventType, connectionId: connection.id }, ...more };
      return (await this.sockets.invoke(event))?.result.statusCode === 200;
    };
    const body = JSON.stringify({ action: "subscribe", ...this.subscription, after: this.feed.seq });
    const headers = { authorization: `Bearer ${this.key}` };
    const isAnswered = (await send("CONNECT", { headers })) && (await send("MESSAGE", { body }));
    connection.isOpen &&= isAnswered && connection.isConfirmed;
    connection.isEstablished = connection.isOpen;
    return connection.isOpen;
  }

  /** The venue may fail to close a connection that it has dropped. API Gateway then ends it, after two hours. */
  expireConnection() {
    if (this.connection.hasSendFailed) this.connection.close();
  }

  take(frame) {
    if (frame.type === "snapshot") this.feed.receiveSnapshot(frame);
    if (frame.type !== "update") return;
    for (const message of frame.messages) {
      const text = JSON.stringify(message);
      assert((this.sent.get(message.seq) ?? text) === text, `A subscriber's message ${message.seq} has two contents`);
      this.sent.set(message.seq, text);
    }
    this.feed.receiveMessages(frame.messages);
  }
}

class Connection {
  constructor(subscriber) {
    this.subscriber = subscriber;
    this.cloud = subscriber.cloud;
    this.id = `connection-${this.cloud.connections.size}`;
    this.cloud.connections.set(this.id, this);
    this.isOpen = true;
    this.isConfirmed = false;
    this.isEstablished = false;
    /** A frame for it has stalled or failed. Any other connection must get every message without asking again. */
    this.hasSendFailed = false;
  }

  receive(text) {
    if (this.isOpen && this.cloud.faults.occurs("connectionLost")) this.close();
    if (!this.isOpen) return false;
    const frame = JSON.parse(text);
    if (frame.type === "subscribed") this.isConfirmed = true;
    try {
      this.subscriber.take(frame);
    } catch (error) {
      this.cloud.defect ??= error;
    }
    return true;
  }

  markSendFailed() {
    this.hasSendFailed = true;
  }

  close() {
    if (this.isOpen && this.isEstablished) this.cloud.track(this.subscriber.connect());
    this.isOpen = false;
  }
}
