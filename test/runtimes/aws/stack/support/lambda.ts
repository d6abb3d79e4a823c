import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { REGION } from "./template.ts";

const RUNTIME = `
  const { parentPort, workerData: { file, name } } = require("node:worker_threads");
  const context = { functionName: name, getRemainingTimeInMillis: () => 60000 };
  parentPort.on("message", ({ event, port }) => require(file)[name](event, context).then(
    (result) => port.postMessage({ result }),
    (error) => port.postMessage({ error: error.stack }),
  ));`;

/** Runs a bundled function in a thread that has the template's environment, and `endpoint` for all of AWS. */
export function startFunction({ id, folder, properties }, endpoint) {
  const env = {
    ...properties.Environment.Variables,
    LAMBDA_TASK_ROOT: folder,
    AWS_REGION: REGION,
    AWS_ACCESS_KEY_ID: id,
    AWS_SECRET_ACCESS_KEY: "test",
    AWS_ENDPOINT_URL: endpoint,
    AWS_EC2_METADATA_DISABLED: "true",
    AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: "true",
  };
  env.SOCKET_ENDPOINT &&= env.SOCKET_ENDPOINT.replace(/^https:\/\/(\w+)\.execute-api\.[^/]+/, `${endpoint}/$1`);
  const [file, name] = properties.Handler.split(".");
  const workerData = { file: join(folder, file), name };
  const worker = new Worker(RUNTIME, { eval: true, env, workerData, stdout: true, stderr: true });
  const lambda = {
    log: "",
    stop: () => worker.terminate(),
    invoke: (event) =>
      new Promise((resolve, reject) => {
        const { port1, port2 } = new MessageChannel();
        port1.once("message", ({ result, error }) => (error ? reject(new Error(error)) : resolve(result)));
        worker.postMessage({ event, port: port2 }, [port2]);
      }),
  };
  for (const output of [worker.stdout, worker.stderr]) {
    output.on("data", (text) => {
      lambda.log += text;
    });
  }
  return lambda;
}
