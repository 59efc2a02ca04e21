// Node-RED's settings for the benchmark's peer. The PG variables of the environment name the database.
"use strict";

const pool = new (require("pg").Pool)({ max: 4 });
const INSERT = "INSERT INTO sample SELECT * FROM unnest($1::int[], $2::int[], $3::int[], $4::int[], $5::int[], $6::smallint[])";

/**
 * Here rather than in the function node, whose sandbox would slow it down.
 * @param {{topic: string, payload: {run: string, t_ms?: number[], mv: number[], ma: number[], temp_dc: number[]}}[]} messages
 * @returns {Promise<unknown>}
 */
function insert(messages) {
  const [testers, runs, ...columns] = [[], [], [], [], [], []];
  for (const { topic, payload } of messages.filter((each) => each.payload.t_ms)) {
    const tester = Number(topic.split("/")[2]);
    payload.t_ms.forEach(() => {
      testers.push(tester);
      runs.push(payload.run);
    });
    [payload.t_ms, payload.mv, payload.ma, payload.temp_dc].forEach((values, i) => columns[i].push(...values));
  }
  return pool.query(INSERT, [testers, runs, ...columns].map((values) => `{${values}}`));
}

module.exports = {
  // With neither, it opens no port.
  httpAdminRoot: false,
  httpNodeRoot: false,
  flowFile: "peer-flow.json",
  credentialSecret: false,
  telemetry: { enabled: false },
  externalModules: { autoInstall: false },
  functionGlobalContext: { insert },
};
