import type { AgentName } from '../../tasks/model/settings';
import type { AgentCli } from './agentCli';
import { claude } from './claude';
import { codex } from './codex';
import { copilot } from './copilot';
import { gemini } from './gemini';
import { opencode } from './opencode';

export const AGENT_CLIS: Record<AgentName, AgentCli> = { claude, codex, copilot, gemini, opencode };
