"""Manages the planner's lifecycle and runs its mission by the action, as Nav2 would. It prints what it saw as JSON."""

import json

import rclpy
from action_msgs.msg import GoalStatus
from crackfleet.action import RunMission
from crackfleet.msg import TaskMode
from lifecycle_msgs.msg import Transition, TransitionEvent
from lifecycle_msgs.srv import ChangeState, GetAvailableTransitions, GetState
from planner_client import PlannerClient
from rclpy.action import ActionClient
from std_srvs.srv import Trigger

ENDINGS = {GoalStatus.STATUS_SUCCEEDED: "succeeded", GoalStatus.STATUS_CANCELED: "canceled", GoalStatus.STATUS_ABORTED: "aborted"}


class Manager(PlannerClient):
    def __init__(self):
        super().__init__("manager")
        self.events, self.feedback = [], []
        self.node.create_subscription(TransitionEvent, "crackfleet_planner/transition_event", self.events.append, 10)
        self.action = ActionClient(self.node, RunMission, "crackfleet_planner/run_mission")

    def change(self, **transition):
        success = self.call(ChangeState, "change_state", transition=Transition(**transition)).success
        return [success, self.call(GetState, "get_state").current_state.label]

    def send_goal(self):
        self.until(self.action.server_is_ready)
        hear = lambda message: self.feedback.append(message.feedback.progress)
        return self.outcome(self.action.send_goal_async(RunMission.Goal(), hear))

    def result_of(self, goal):
        answer = self.outcome(goal.get_result_async())
        fields = {name: getattr(answer.result, name) for name in answer.result.get_fields_and_field_types()}
        return {"ending": ENDINGS[answer.status], **fields}

    def await_filling(self, share):
        self.status(lambda now: now.filled_points > share * now.crack_points and now.robots[0].mode == TaskMode.FILL)


def main():
    rclpy.init()
    manager, seen = Manager(), {}
    manager.status(lambda now: now.state == "ready" and now.robots[0].condition == "standing")
    offered = manager.call(GetAvailableTransitions, "get_available_transitions").available_transitions
    seen["offered"] = [description.transition.label for description in offered]
    seen["whileUnconfigured"] = [manager.call(Trigger, "start").message, manager.send_goal().accepted]
    ids = (Transition.TRANSITION_ACTIVATE, 200, Transition.TRANSITION_CONFIGURE, Transition.TRANSITION_ACTIVATE)
    seen["changes"] = [manager.change(id=number) for number in ids]

    goal = manager.send_goal()
    seen["secondGoalAccepted"] = manager.send_goal().accepted
    manager.await_filling(0.1)
    seen["changes"].append(manager.change(label="deactivate"))
    seen["deactivated"] = manager.result_of(goal)
    seen["modeWhileInactive"] = manager.status(lambda now: now.state == "paused").robots[0].mode
    seen["changes"].append(manager.change(label="activate"))

    goal = manager.send_goal()
    manager.await_filling(0.3)
    manager.outcome(goal.cancel_goal_async())
    seen["canceled"] = manager.result_of(goal)
    seen["finished"] = manager.result_of(manager.send_goal())
    seen["again"] = manager.result_of(manager.send_goal())
    seen["changes"].append(manager.change(label="shutdown"))
    manager.until(lambda: manager.events and manager.events[-1].goal_state.label == "finalized")
    seen["events"] = [event.goal_state.label for event in manager.events]
    seen["progress"] = [[status.progress for status in manager.statuses], manager.feedback]
    print(json.dumps(seen))


main()
