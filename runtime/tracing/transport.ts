// A transport that tells a recorder of all that passes through it.
import type { Exposure, Mail, RemoteAccess, Transport } from "../transport/transport.ts";
import type { Recorder } from "./recorder.ts";

export function recordedTransport(transport: Transport, recorder: Recorder): Transport {
  return {
    rank: transport.rank,
    count: transport.count,
    takesRows: transport.takesRows,
    exchange: (sends, receives, statement, chores) =>
      recorder.waiting(() => {
        for (const { peer, bytes } of sends) recorder.transfer("send", peer, bytes);
        transport.exchange(sends, receives, statement, chores);
        for (const { peer, bytes } of receives) recorder.transfer("receive", peer, bytes);
      }),
    openMail: () => recordedMail(transport.openMail(), recorder),
    remoteAccess: () => recordedAccess(transport.remoteAccess(), recorder),
  };
}

/** Letters may overtake the schedules' messages, so only the waiting for them is recorded. */
function recordedMail(mail: Mail, recorder: Recorder): Mail {
  return {
    post: (peer, bytes) => mail.post(peer, bytes),
    isSendingTo: (peer) => mail.isSendingTo(peer),
    collect: () => mail.collect(),
    wait: (senders) => recorder.waiting(() => mail.wait(senders)),
  };
}

function recordedAccess(access: RemoteAccess, recorder: Recorder): RemoteAccess {
  const recorded = (exposure: Exposure): Exposure => ({
    move: (...request) => recorder.waiting(() => exposure.move(...request)),
    synchronize: () => recorder.waiting(() => exposure.synchronize()),
    close: () => exposure.close(),
  });
  return {
    expose: (starts, bytes) => recorded(access.expose(starts, bytes)),
    counter: (address) => access.counter(address),
  };
}
